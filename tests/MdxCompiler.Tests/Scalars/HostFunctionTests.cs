using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Scalars;

public class HostFunctionTests
{
    private const string ByCountry = "SELECT [Measures].[It] ON 0, [Customers].[Country].Members ON 1 FROM [Sales]";

    [Test]
    public void Every_type_goes_in_and_comes_out()
    {
        MdxEngine engine = EngineWith(
            MdxFunction.Create("Describe", "", (double x, int n, string s, bool b, DateTime d, CellValue v) => $"{x * 2} {n} {s} {b} {d.Year} {v.Kind}"),
            MdxFunction.Create("Half", "", (double x) => x / 2),
            MdxFunction.Create("Three", "", () => 3),
            MdxFunction.Create("IsLong", "", (string text) => text.Length > 2),
            MdxFunction.Create("Tomorrow", "", (DateTime day) => day.AddDays(1)));

        Assert.That(
            engine.Evaluate("describe(Half(5), 2.9, Str(Three()), IsLong('abc'), Tomorrow(DateSerial(2020, 12, 31)), 'v')").Value.Text,
            Is.EqualTo("5 2  3 True 2021 Text"));
    }

    [Test]
    public void An_empty_argument_skips_the_call_unless_the_parameter_is_nullable()
    {
        MdxEngine engine = EngineWith(
            MdxFunction.Create("Strict", "", (double x, string s) => "called"),
            MdxFunction.Create("Lenient", "", (double? x, string? s, DateTime? d, bool b) => $"{x is null} {s is null} {d is null} {b}"),
            MdxFunction.Create("Nothing", "", bool? () => null));

        string[] formulas = ["Strict(NULL, 'a')", "Strict(1, NULL)", "Lenient(NULL, NULL, NULL, NULL)", "Nothing()"];

        Assert.That(formulas.Select(formula => engine.Evaluate(formula).Value.ToObject()), Is.EqualTo(new[] { null, null, "True True True False", null }));
    }

    [Test]
    public void A_throwing_delegate_fails_just_its_cell()
    {
        MdxEngine engine = EngineWith(
            MdxFunction.Create("Code", "", (string country) => country == "Latvia" ? throw new KeyNotFoundException("No code.") : country[..2]));

        object[] values = engine.Execute($"WITH MEMBER [Measures].[It] AS Code([Customers].CurrentMember.Name) {ByCountry}").Values();

        Assert.That(values.Select(value => value.ToString().Split('\n')[0]), Is.EqualTo(new[] { "Ca", "MDX3123 (1,32): In [Measures].[It]: The function 'Code' failed: No code.", "US" }));
    }

    [TestCase(true, new[] { 1, 1, 1 })]
    [TestCase(false, new[] { 1, 2, 3 })]
    public void Only_a_pure_function_is_shared_between_cells(bool isPure, int[] expected)
    {
        int calls = 0;
        MdxEngine engine = EngineWith(MdxFunction.Create("Ticket", "", () => ++calls, isPure));

        Assert.That(engine.Execute($"WITH MEMBER [Measures].[It] AS Ticket() {ByCountry}").Values(), Is.EqualTo(expected));
    }

    [Test]
    public void An_impure_function_is_called_for_each_tuple_and_each_mention()
    {
        int calls = 0;
        MdxEngine engine = EngineWith(MdxFunction.Create("Ticket", "", () => ++calls, isPure: false));

        Assert.That(engine.Evaluate("Sum([Customers].[Country].Members, Ticket() + Ticket())").Value.Number, Is.EqualTo(1 + 2 + 3 + 4 + 5 + 6));
    }

    [Test]
    public void A_pure_result_is_not_kept_for_the_next_query()
    {
        int calls = 0;
        MdxEngine engine = EngineWith(MdxFunction.Create("Setting", "", () => ++calls));

        Assert.That(new[] { engine.Evaluate("Setting()").Value.Number, engine.Evaluate("Setting()").Value.Number }, Is.EqualTo(new[] { 1, 2 }));
    }

    [Test]
    public void Functions_of_one_shape_share_code_but_not_delegates()
    {
        MdxEngine engine = EngineWith(MdxFunction.Create("Up", "", (double x) => x + 1), MdxFunction.Create("Down", "", (double x) => x - 1));

        Assert.That(new[] { engine.Evaluate("Up(5)").Value.Number, engine.Evaluate("Down(5)").Value.Number }, Is.EqualTo(new[] { 6, 4 }));
    }

    [Test]
    public void A_name_in_use_is_overloaded_and_the_host_wins_a_tie()
    {
        MdxEngine engine = EngineWith(MdxFunction.Create("Abs", "", (string text) => text.TrimStart('-')), MdxFunction.Create("Pi", "", () => 3.0));

        Assert.That(engine.Evaluate("Abs('-a') || Str(Abs(-1) + Pi())").Value.Text, Is.EqualTo("a 4.0"));
    }

    [Test]
    public void A_method_group_is_a_body_too()
    {
        MdxEngine engine = EngineWith(MdxFunction.Create("Cbrt", "", Math.Cbrt), MdxFunction.Create("Nth", "", (Func<int, string>)new[] { "a", "b" }.ElementAt));

        Assert.That(engine.Evaluate("Nth(Cbrt(1))").Value.Text, Is.EqualTo("b"));
    }

    [Test]
    public void A_wrong_call_is_refused_with_the_signature() => Assert.That(
        () => EngineWith(MdxFunction.Create("WithVat", "", (double net) => net * 1.21)).Evaluate("WithVat('a')"),
        Throws.TypeOf<MdxException>().With.Message.Contains("WithVat(net)"));

    [Test]
    public void A_result_over_the_text_limit_is_refused()
    {
        MdxEngineOptions options =
            Demo.Options with { Limits = new MdxLimits { MaxStringLength = 3 }, Functions = [MdxFunction.Create("Word", "", () => "four")] };

        Assert.That(() => Demo.NewEngine(options).Evaluate("Word()"), Throws.TypeOf<MdxLimitException>());
    }

    [TestCase("")]
    [TestCase("two words")]
    [TestCase("1st")]
    [TestCase("select")]
    public void A_name_that_MDX_cannot_call_is_refused(string name) => Assert.That(() => MdxFunction.Create(name, "", () => 1), Throws.ArgumentException);

    [Test]
    public void A_type_that_MDX_lacks_is_refused()
    {
        Assert.That(() => MdxFunction.Create("F", "", (Guid id) => 1), Throws.ArgumentException.With.Message.Contains("Guid"));
        Assert.That(() => MdxFunction.Create("F", "", () => { }), Throws.ArgumentException.With.Message.Contains("Void"));
    }

    private static MdxEngine EngineWith(params MdxFunction[] functions) => Demo.NewEngine(Demo.Options with { Functions = functions });
}
