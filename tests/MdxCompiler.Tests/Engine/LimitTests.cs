using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Engine;

/// <summary>Limits as a host meets them: on a thread with a 1 MB stack, and with the engine still in use afterwards.</summary>
[TestFixture(ExecutionTier.Interpret)]
[TestFixture(ExecutionTier.Compile)]
[TestFixture(ExecutionTier.Auto)]
public class LimitTests(ExecutionTier tier)
{
    private const string Everything = "[Customers].[Name].Members * [Products].[Product].Members * [Time].[Day].Members * [Time.Weekly].[Day].Members * [Time.Fiscal].[Day].Members";
    private const string Endless = "Sum([Time].[Day].Members, Sum([Time.Weekly].[Day].Members, Sum([Customers].[Name].Members, Sum([Products].Members, [Measures].[Unit Sales] + 1))))";

    private readonly MdxEngine engine = Demo.NewEngine(tier);

    private static IEnumerable<TestCaseData> LargeButReal =>
    [
        Named("A sum of 5,000 terms", string.Join(" + ", Enumerable.Range(1, 5_000)), 12_502_500),
        Named("A sum of 5,000 cells", string.Join(" + ", Enumerable.Repeat("([Measures].[Fact Count], [Channel].CurrentMember)", 5_000)), 5_000.0 * FactCount),
        Named("A CASE of 1,000 branches", $"CASE {string.Concat(Enumerable.Range(1, 1_000).Select(n => $"WHEN 999 = {n} THEN {2 * n} "))}END", 1_998),
        Named("IIf nested 200 deep", $"{string.Concat(Enumerable.Range(1, 200).Select(n => $"IIf({n} > 199, {n}, "))}0{new string(')', 200)}", 200),
        Named("A literal set of 10,000 members", $"Count({{{string.Join(", ", Enumerable.Repeat("[Time].[2020].[Q1 2020]", 10_000))}}})", 10_000),
    ];

    internal static IEnumerable<TestCaseData> Excessive =>
    [
        Named("100,000 nested brackets", $"{new string('(', 100_000)}1{new string(')', 100_000)}", "MaxNestingDepth"),
        Named("100,000 minus signs", $"{string.Concat(Enumerable.Repeat("- ", 100_000))}1", "MaxNestingDepth"),
        Named("A chain of 100,000 terms", string.Join(" + ", Enumerable.Repeat("1", 100_000)), "MaxExpressionDepth"),
        Named("A chain of 100,000 properties", $"[Time].[2020]{string.Concat(Enumerable.Repeat(".Parent", 100_000))}.Name", "MaxExpressionDepth"),
        Named("A very long query", $"1{new string(' ', 3_000_000)}", "MaxQueryLength"),
        Named("A cross join of trillions", $"Count({Everything})", "MaxSetSize"),
        Named("A huge text", "Len(Space(2000000000))", "MaxStringLength"),
        Named("A huge format", "Format(1, String(5000000, '0'))", "MaxFormatLength"),
        Named("Many long texts", "Count(Order([Time].[Day].Members, [Time].CurrentMember.Name || Space(9000000), BASC))", "MaxQueryBytes"),
        Named("A CASE of 60,000 branches", $"CASE {string.Concat(Enumerable.Range(1, 60_000).Select(n => $"WHEN 0 = {n} THEN 1 "))}END", "MaxCompiledSteps"),
    ];

    private static int FactCount => File.ReadLines(Repository.PathOf("samples/demo/sales.csv")).Count() - 1;

    [TestCaseSource(nameof(LargeButReal))]
    public void Real_use_is_within_the_defaults(string formula, double expected) => Assert.That(OnSmallStack(() => Value(formula)), Is.EqualTo(expected));

    [TestCaseSource(nameof(Excessive))]
    public void Excess_is_refused_by_name(string formula, string limit)
    {
        Assert.That(OnSmallStack(() => Value(formula)), Is.TypeOf<MdxLimitException>().With.Message.Contains(limit));
        Assert.That(Value("1 + 1"), Is.EqualTo(2));
    }

    [TestCase("")]
    [TestCase(", SOLVE_ORDER = -1 MEMBER [Channel].[Outranks] AS 1 SET [Unused] AS {[Channel].[Outranks]}")]
    public void A_member_recurses_through_a_thousand_days(string more)
    {
        string query = $"""
            WITH MEMBER [Measures].[Days] AS 1 + ([Measures].[Days], [Time].CurrentMember.PrevMember){more}
            SELECT [Measures].[Days] ON 0 FROM [Sales] WHERE [Time].[Day].[Sep 26 2020]
            """;

        Assert.That(OnSmallStack(() => engine.Execute(query).GetCell(0).Value.Number), Is.EqualTo(1_000));
    }

    [TestCase("[Measures].[It] + 1")]
    [TestCase("Sum([Channel].Members, [Measures].[It])")]
    [TestCase("StrToMember('[Measures].[It]') + 1")]
    public void Endless_recursion_fails_only_its_cell(string formula) =>
        Assert.That(OnSmallStack(() => Value(formula)), Is.TypeOf<Diagnostic>().With.Property("Message").Contains("MaxRecursionDepth"));

    [Test]
    public void A_member_that_is_defined_by_doubling_a_hundred_times_does_not_blow_up()
    {
        string members = string.Concat(Enumerable.Range(1, 100).Select(n => $" MEMBER [Measures].[M{n}] AS [Measures].[M{n - 1}] + [Measures].[M{n - 1}]"));

        CellSet cells = engine.Execute($"WITH MEMBER [Measures].[M0] AS 1{members} SELECT [Measures].[M100] ON 0 FROM [Sales]");

        Assert.That(cells.GetCell(0).Value.Number, Is.EqualTo(Math.Pow(2, 100)));
    }

    [TestCase("'0.00000'")]
    [TestCase("'0.' || '00000'")]
    public void A_cell_format_that_is_too_long_is_refused(string format)
    {
        MdxEngine limited = With(new() { MaxFormatLength = 6 });

        Assert.That(
            () => limited.Execute($"WITH MEMBER [Measures].[It] AS 1, FORMAT_STRING = {format} SELECT [Measures].[It] ON 0 FROM [Sales]"),
            Throws.TypeOf<MdxLimitException>().With.Message.Contains("MaxFormatLength"));
    }

    [Test]
    public void Too_many_cells_are_refused()
    {
        MdxEngine limited = With(new() { MaxCells = 1_000 });

        Assert.That(() => limited.Execute("SELECT [Time].[Day].Members ON 0 FROM [Sales]"), Throws.TypeOf<MdxLimitException>().With.Message.Contains("MaxCells"));
    }

    [TestCase(Endless)]
    [TestCase($"CatchException({Endless})")]
    [TestCase("IIf('aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa!' MATCHES '(a+)+\\1b', 1, 0)")]
    public void A_query_stops_at_its_timeout(string formula)
    {
        MdxEngine limited = With(new() { Timeout = TimeSpan.FromMilliseconds(400) });

        Assert.That(() => limited.Evaluate(formula), Throws.TypeOf<MdxLimitException>().With.Message.Contains("Query timeout of 0.4 seconds reached"));
    }

    [Test]
    public void A_query_stops_when_it_is_cancelled()
    {
        PreparedQuery query = engine.Prepare($"WITH MEMBER [Measures].[It] AS {Endless} SELECT [Measures].[It] ON 0 FROM [Sales]");
        using var cancellation = new CancellationTokenSource(100);

        Assert.That(() => query.Execute(null, cancellation.Token), Throws.InstanceOf<OperationCanceledException>());
        Assert.That(Value("1 + 1"), Is.EqualTo(2));
    }

    private static TestCaseData Named(string name, string formula, object expected) => new TestCaseData(formula, expected).SetArgDisplayNames(name);

    private MdxEngine With(MdxLimits limits) => Demo.NewEngine(Demo.Options with { Limits = limits, Tier = tier });

    private object Value(string formula) => engine.Evaluate(formula).Value.ToObject();

    // The result, or the exception.
    private static object OnSmallStack(Func<object> work)
    {
        object outcome = null;
        var thread = new Thread(Guarded, 1 << 20);
        thread.Start();
        thread.Join();
        return outcome;

        void Guarded()
        {
            try
            {
                outcome = work();
            }
            catch (Exception failure)
            {
                outcome = failure;
            }
        }
    }
}
