using CsCheck;
using MdxCompiler.Runtime;
using MdxCompiler.Tests.Compiler;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Engine;

/// <summary>Other threads may change how long a grid takes, and nothing else.</summary>
[Parallelizable]
internal sealed class SharedGridTests
{
    private const string Grid = "[Channel].Members ON 0, [Time].[Month].Members ON 1 FROM [Sales]";
    private const string Month = "[Time].CurrentMember.Name";

    private static readonly MdxEngineOptions Interpreting = Demo.Options with { Tier = ExecutionTier.Interpret };
    private static readonly MdxEngine Alone =
        Demo.NewEngine(Interpreting with { Help = HelpPolicy.Default with { Cores = 1 } });

    // Helpers race the query from its second cell on.
    private static readonly HelpPolicy Racing = new(Cores: 4, TimeSpan.Zero, work => new Thread(() => work()).Start());

    // The query waits after its first cell, so a helper does all the others, or as many as it may.
    private static readonly HelpPolicy Waiting = Racing with { Start = work => RunOnOtherThread(work) };

    [Test]
    public void Random_queries_give_the_same_bits_with_help()
    {
        var random = new PCG(2, 14);
        MdxEngine racing = Demo.NewEngine(Interpreting with { Help = Racing });
        MdxEngine waiting = Demo.NewEngine(Interpreting with { Help = Waiting });
        Gen<string> queries =
            Gen.OneOf(QueryGenerator.Query, QueryGenerator.SparseQuery, QueryGenerator.ArithmeticQuery);
        for (int iteration = Fuzzing.Iterations(30); iteration > 0; iteration--)
        {
            string mdx = queries.Generate(random, null, out _);
            string[] expected = Tiers.Outcome(Alone, mdx);

            Assert.That(Tiers.Outcome(waiting, mdx), Is.EqualTo(expected).AsCollection, mdx);
            Assert.That(Tiers.Outcome(racing, mdx), Is.EqualTo(expected).AsCollection, mdx);
        }

        Assert.That((racing.Cores.Lent, waiting.Cores.Lent), Is.EqualTo((0, 0)));
    }

    [Test]
    public void Cells_of_many_chunks_come_out_the_same([Values] bool isRacing)
    {
        const string Query = """
            WITH MEMBER [Measures].[It] AS
              IIf([Measures].[Unit Sales] > 3, [Time].CurrentMember.Name, [Measures].[Profit])
            SELECT Head([Customers].Members, 17) ON 0, NON EMPTY [Time].[Day].Members ON 1
            FROM [Sales] WHERE [Measures].[It]
            """;
        MdxEngine engine = Demo.NewEngine(Interpreting with { Help = isRacing ? Racing : Waiting });

        Assert.That(engine.Execute(Query).Values(), Is.EqualTo(Alone.Execute(Query).Values()).AsCollection);
    }

    [TestCase("[Measures].[Profit] + Count([Best])", "", true)]
    [TestCase("[Measures].[Customer Count]", "WHERE {[Customers].[Country].Members}", true)]
    [TestCase("[Measures].[Unit Sales]", "WHERE [Products].[Some]", true)]
    [TestCase("Sum(VisualTotals(Head([Products].Members, 3)), [Measures].[Unit Sales])", "", false)]
    [TestCase("Aggregate(Head([Products].Members, 3), [Measures].[Customer Count])", "", false)]
    [TestCase("CInt([Time].CurrentMember.Name)", "", false)]
    [TestCase("CumulativeSum([Measures].[Unit Sales])", "", false)]
    [TestCase("ConstantValue([Measures].[Unit Sales])", "", false)]
    [TestCase("Sum([Best] AS b, b.CurrentOrdinal)", "", false)]
    [TestCase("IIf([Time].NextMember IS NULL, 0, Cache(([Measures].[Value], [Time].NextMember) + 1))", "", false)]
    public void Only_independent_and_ordinary_cells_are_left_to_a_helper(string formula, string slicer, bool isHelped)
    {
        string mdx = $$"""
            WITH SET [Best] AS TopCount([Products].Members, 3, [Measures].[Profit])
              MEMBER [Products].[Some] AS Aggregate(Tail([Products].Members, 9))
              MEMBER [Measures].[Value] AS {{formula}}
              MEMBER [Measures].[It] AS [Measures].[Value] + 0 * Note({{Month}})
              MEMBER [Measures].[Helped] AS Note({{Month}}) + 0 * [Measures].[Value]
            SELECT [Measures].[#] ON 0, [Time].[Month].Members ON 1 FROM [Sales] {{slicer}}
            """;
        int own = Environment.CurrentManagedThreadId;
        MdxEngine engine = Noting(Waiting, () => Environment.CurrentManagedThreadId == own ? 0 : 1);
        string query = mdx.Replace("#", "It", StringComparison.Ordinal);

        string[] expected = Tiers.Outcome(Noting(Waiting with { Cores = 1 }, () => 0), query);
        object[] helped = engine.Execute(mdx.Replace("#", "Helped", StringComparison.Ordinal)).Values();

        Assert.That(Tiers.Outcome(engine, query), Is.EqualTo(expected).AsCollection);
        Assert.That(helped.Contains(1.0), Is.EqualTo(isHelped));
    }

    [Test]
    public void A_volatile_function_is_called_in_the_order_of_the_cells()
    {
        int calls = 0;
        MdxEngine engine = Demo.NewEngine(Interpreting with
        {
            Help = Waiting,
            Functions = [MdxFunction.Create("Next", "Counts.", () => (double)calls++, isPure: false)],
        });

        CellSet cells = engine.Execute(QueryOf("Next()", "[Time].[Month].Members ON 0 FROM [Sales]"));

        Assert.That(cells.Values(), Is.EqualTo(Enumerable.Range(0, cells.CellCount)));
    }

    [Test]
    public void All_cells_see_one_moment()
    {
        MdxEngine engine = Demo.NewEngine(Interpreting with { Help = Waiting, Clock = new TickingClock() });

        Assert.That(engine.Execute(QueryOf("Now()")).Values().Distinct().Count(), Is.EqualTo(1));
    }

    [Test]
    public void The_limit_that_the_first_cell_goes_over_is_the_one_reported()
    {
        string mdx = QueryOf("Len(Space(3 * Rank([Time].CurrentMember, [Time].[Month].Members)))");
        MdxEngineOptions options = Interpreting with { Limits = new() { MaxStringLength = 50 } };
        MdxEngine engine = Demo.NewEngine(options with { Help = Waiting });

        Assert.That(
            Assert.Throws<MdxLimitException>(() => engine.Execute(mdx)).Message,
            Is.EqualTo(Assert.Throws<MdxLimitException>(() => Demo.NewEngine(options).Execute(mdx)).Message)
                .And.Contain("51"));
        Assert.That(engine.Cores.Lent, Is.Zero);
    }

    [Test]
    public void Cancelling_stops_the_helpers_too()
    {
        using var cancellation = new CancellationTokenSource();
        int own = Environment.CurrentManagedThreadId;
        int calls = 0;
        MdxEngine engine = Noting(Waiting, () =>
        {
            if (Environment.CurrentManagedThreadId != own && ++calls == 1)
            {
                cancellation.Cancel();
            }

            return 0;
        });

        Assert.Catch<OperationCanceledException>(() => engine.Execute(QueryOf($"Note({Month})"), cancellation.Token));
        Assert.That(calls, Is.InRange(1, 8));
        Assert.That(engine.Cores.Lent, Is.Zero);
    }

    [Test]
    public void A_helper_gives_its_core_back_when_another_query_comes()
    {
        int own = Environment.CurrentManagedThreadId;
        int? otherQuery = null;
        MdxEngine engine = null;
        engine = Noting(Waiting with { Cores = 2 }, () =>
        {
            bool isHelper = Environment.CurrentManagedThreadId != own;
            otherQuery ??= isHelper ? engine.Cores.Enter() : null;
            return isHelper ? 1 : 0;
        });

        Assert.That(engine.Execute(QueryOf($"Note({Month})")).Values().Count(value => value is 1.0), Is.EqualTo(1));
        Assert.That(engine.Cores.Lent, Is.Zero);
    }

    [Test]
    public void A_helper_that_never_starts_holds_nothing_up()
    {
        List<Action> queued = [];
        MdxEngine engine = Demo.NewEngine(Interpreting with { Help = Racing with { Start = queued.Add } });
        string mdx = QueryOf("[Measures].[Profit]");

        string[] outcome = Tiers.Outcome(engine, mdx);
        queued.ForEach(work => work());

        Assert.That(outcome, Is.EqualTo(Tiers.Outcome(Alone, mdx)));
        Assert.That((queued.Count, engine.Cores.Lent), Is.EqualTo((3, 0)));
    }

    [Test]
    public void Without_optimisations_there_is_no_help()
    {
        List<Action> queued = [];
        MdxEngine engine =
            Demo.NewEngine(Interpreting with { Help = Racing with { Start = queued.Add }, Optimizes = false });

        engine.Execute(QueryOf("[Measures].[Profit]"));

        Assert.That(queued, Is.Empty);
    }

    private static string QueryOf(string formula, string grid = Grid) =>
        $"WITH MEMBER [Measures].[It] AS {formula} SELECT {grid} WHERE [Measures].[It]";

    // The function claims to be pure, so that it can show which thread has evaluated a cell.
    private static MdxEngine Noting(HelpPolicy help, Func<double> note) => Demo.NewEngine(Interpreting with
    {
        Help = help,
        Functions = [MdxFunction.Create("Note", "Tells on its thread.", (string _) => note())],
    });

    private static void RunOnOtherThread(Action work)
    {
        var thread = new Thread(() => work());
        thread.Start();
        thread.Join();
    }

    private sealed class TickingClock : TimeProvider
    {
        private int days;

        public override DateTimeOffset GetUtcNow() => DateTimeOffset.UnixEpoch.AddDays(Interlocked.Increment(ref days));
    }
}
