using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Engine;

[Parallelizable]
public class TierTests
{
    private const string Small = "SELECT [Channel].Members ON 0 FROM [Sales]";

    [Test]
    public Task The_interpreter_can_call_every_built_in_method() => Assert.ThatAsync(MdxEngine.WarmUpAsync, Throws.Nothing);

    [Test]
    public void A_new_query_is_answered_without_compiling()
    {
        MdxEngine engine = Demo.NewEngine();

        Assert.That(engine.Execute(Small).CellCount, Is.EqualTo(4));
        Assert.That((engine.Compiler.Units.Count, engine.Compiler.Background.Backlog), Is.EqualTo((0, 0)));
    }

    [Test]
    public void A_repeated_query_is_compiled_in_the_background()
    {
        MdxEngine engine = Demo.NewEngine();
        object[] first = engine.Execute(Small).Values();

        Repeat(engine, Small, 1_000);

        Assert.That(IsCompiled(engine, Small), Is.True);
        Assert.That(engine.Execute(Small).Values(), Is.EqualTo(first));
    }

    [Test]
    public void Texts_of_one_shape_pay_for_its_compilation_together()
    {
        MdxEngine engine = Demo.NewEngine();
        string[] texts = [.. Enumerable.Range(0, 20).Select(count => $"SELECT Head([Time].Members, {count}) ON 0 FROM [Sales]")];

        Array.ForEach(texts, text => Repeat(engine, text, 60));

        Assert.That((IsCompiled(engine, texts[0]), IsCompiled(engine, texts[^1])), Is.EqualTo((false, true)));
        Assert.That(engine.Compiler.Units.Count, Is.EqualTo(1));
    }

    [Test]
    public void A_flood_of_heavy_shapes_leaves_few_waiting()
    {
        MdxEngine engine = Demo.NewEngine(Demo.Options with { ValidatesIr = false });
        int longest = 0;

        for (int terms = 1; terms <= 40; terms++)
        {
            string mdx = $"WITH MEMBER [Measures].[It] AS 1{string.Concat(Enumerable.Repeat(" + 1", terms))} SELECT [Measures].[It] ON 0 FROM [Sales]";
            engine.PlanOf(engine.Snapshot, mdx, engine.NewBudget(default)).Code.Count(long.MaxValue / 1_000);
            longest = Math.Max(longest, engine.Compiler.Background.Backlog);
        }

        AwaitCompilations(engine);
        Assert.That(longest, Is.InRange(1, 16));
    }

    [TestCase(ExecutionTier.Auto, 2)]
    [TestCase(ExecutionTier.Compile, 2)]
    [TestCase(ExecutionTier.Interpret, 0)]
    public void Prepare_and_Compile_compile_before_they_return(ExecutionTier tier, int assemblies)
    {
        MdxEngine engine = Demo.NewEngine(tier);
        double[] results = new double[4];

        engine.Prepare(Small);
        CompiledFormula formula = engine.Compile("Sales", "[Time].CurrentMember.Children.Count", "[Time]");
        formula.Evaluate(formula.FindMembers("[Time].[Year]"), results);

        Assert.That(engine.Compiler.Units.Count, Is.EqualTo(assemblies));
        Assert.That(results, Is.EqualTo(new[] { 4, 4, 4, 1 }));
    }

    [Test]
    public void An_engine_that_interprets_never_compiles()
    {
        MdxEngine engine = Demo.NewEngine(ExecutionTier.Interpret);

        Repeat(engine, Small, 1_000);

        Assert.That(engine.Compiler.Units.Count, Is.Zero);
    }

    // State that lasts through a run: memos, running totals, positions, buffers, recursion and caught errors.
    [TestCase("ConstantValue([Measures].[Unit Sales])")]
    [TestCase("ConstantColumnValue(Rank([Customers].CurrentMember, [Customers].[City].Members))")]
    [TestCase("CumulativeSum(Sum([Time].[Year].Members, [Measures].[Profit]))")]
    [TestCase("Generate([Channel].Members AS c, c.Current.Name || Sum([Time].[Year].Members AS t, t.CurrentOrdinal), '/')")]
    [TestCase("SetToStr(Order(Filter([Products].Members, [Measures].[Unit Sales] > 20), [Measures].[Profit], BDESC))")]
    [TestCase("[Measures].[Unit Sales] + ([Measures].[It], [Customers].CurrentMember.PrevMember)")]
    [TestCase("Sum([Time].[Year].Members, CatchException(Sum([Channel].Members, CInt([Time].CurrentMember.Name || [Channel].CurrentMember.Name))) + 1)")]
    [TestCase("Sum([Time].[Month].Members, IIf([Measures].[Unit Sales] > 40, CInt('many'), 1))")]
    public void A_switch_at_any_point_changes_nothing(string formula)
    {
        string mdx = $"WITH MEMBER [Measures].[It] AS {formula} SELECT {{[Measures].[It], [Measures].[Profit]}} ON 0, [Customers].[City].Members ON 1 FROM [Sales]";
        string[] expected = Tiers.Outcome(Tiers.OfDemo.Engine, mdx);

        Assert.That(expected, Has.Length.GreaterThan(10));
        for (int percent = 0; percent < 100; percent++)
        {
            Tiers.OfDemo.AssertSameWithSwitch(mdx, expected, percent / 100.0);
        }
    }

    [Test]
    public void A_switch_calls_no_host_function_twice()
    {
        int calls = 0;
        var tiers = new Tiers(Demo.Cubes, Demo.Options with { Functions = [MdxFunction.Create("Tick", "Counts its calls.", () => ++calls > 0 ? 1 : 0, isPure: false)] });
        const string Query = "WITH MEMBER [Measures].[It] AS Sum([Channel].Members, Tick()) SELECT [Measures].[It] ON 0, [Time].[Year].Members ON 1 FROM [Sales]";
        string[] expected = Tiers.Outcome(tiers.Engine, Query);

        for (int tenth = 0; tenth < 10; tenth++)
        {
            calls = 0;
            tiers.AssertSameWithSwitch(Query, expected, tenth / 10.0);

            // One run to count the steps, and one that switches.
            Assert.That(calls, Is.EqualTo(2 * 4 * 4));
        }
    }

    private static bool IsCompiled(MdxEngine engine, string mdx) =>
        engine.PlanOf(engine.Snapshot, mdx, engine.NewBudget(default)).Code.Compiled is not null;

    private static void AwaitCompilations(MdxEngine engine) =>
        Assert.That(SpinWait.SpinUntil(() => engine.Compiler.Background.Backlog == 0, TimeSpan.FromMinutes(1)));

    private static void Repeat(MdxEngine engine, string mdx, int runs)
    {
        for (int run = 0; run < runs; run++)
        {
            engine.Execute(mdx);
        }

        AwaitCompilations(engine);
    }
}
