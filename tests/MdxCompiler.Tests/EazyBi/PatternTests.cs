using MdxCompiler.Tests.Support;
using static MdxCompiler.Tests.EazyBi.Fixtures;

namespace MdxCompiler.Tests.EazyBi;

internal sealed class PatternTests
{
    // The back reference rules out a linear matcher, and backtracking needs about 2^60 steps.
    private static readonly string Hopeless = $@"CatchException('{new string('a', 60)}!' MATCHES '(a|aa?)+\1')";

    [TestCase("abc", "b", false)]
    [TestCase("ab", "a|ab", true)]
    [TestCase("abc\n", "abc", false)]
    [TestCase("", "", true)]
    [TestCase("a.b", @"\Qa.\Eb", true)]
    [TestCase("axb", @"\Qa.b", false)]
    [TestCase("aaa", "a*+a", false)]
    [TestCase("abab!", "(?:ab){1,2}+!", true)]
    [TestCase("Rīga", @"\w+", false)]
    [TestCase("Rīga", @"(?U)\w+", true)]
    [TestCase("Rīga", @"\p{IsAlphabetic}+", true)]
    [TestCase("Rīga", @"\pL+", true)]
    [TestCase("RĪGA", "(?iu)rīga", true)]
    [TestCase("٣", @"\d", false)]
    [TestCase("A1!", @"\p{Upper}\p{Digit}\p{Punct}", true)]
    [TestCase("a", @"\P{Lower}", false)]
    [TestCase("b", "[a-z&&[^aeiou]]", true)]
    [TestCase("e", "[a-z&&[^aeiou]]", false)]
    [TestCase("n", "[a-c[m-p]]", true)]
    [TestCase("n", "[^a-c[m-p]]", false)]
    [TestCase("]-^", "[]^-]+", true)]
    [TestCase("_", @"[^\W_]", false)]
    [TestCase("a\rb", "a.b", false)]
    [TestCase("a\nb", "(?s)a.b", true)]
    [TestCase("a\r\n\tb", @"a\R\hb", true)]
    [TestCase("Ab", "(?i:a)b", true)]
    [TestCase("AB", "(?i:a)b", false)]
    [TestCase("ab", "(?x) a b # two letters", true)]
    [TestCase("abab", @"(?<first>a)(b)\k<first>\2", true)]
    [TestCase("A_A", @"\0101\_\x{41}", true)]
    [TestCase("😀😀", "😀{2}", true)]
    [TestCase("😀", @"[\x{1F600}-\x{1F64F}]", true)]
    public void A_pattern_means_what_it_does_in_Java(string text, string pattern, bool expected) =>
        Assert.That(Demo.Value($"{Quoted(text)} MATCHES {Quoted(pattern)}"), Is.EqualTo(expected));

    [Test]
    public void A_malformed_pattern_fails_its_cell(
        [Values("(a", "a)(b", "[a", "*a", "a{", "a{2,1}", "[z-a]", @"\y", @"a\", @"\p{Nope}", "(?q)a")] string pattern) =>
        Assert.That(Demo.Engine.ValueOf($"'a' MATCHES {Quoted(pattern)}"), Is.EqualTo("MDX3140"));

    [TestCase(@"ExtractString('lot 48 bin 905', '\d+')", "48")]
    [TestCase("ExtractString('ab', '(?<first>a)(b)', 1)", "a")]
    [TestCase("ExtractString('a: 1\r\nb: 2\r\n', '^b: (.*)$', 1)", "2")]
    [TestCase("ExtractString('ab', '(a)', 2)", "MDX3141")]
    [TestCase("ExtractString(NULL, 'a')", null)]
    [TestCase("ExtractString('a', NULL)", null)]
    [TestCase("StringInCSV('4', '14,4')", true)]
    [TestCase("StringInCSV('b', 'a, b')", false)]
    [TestCase("Titleize('unit_price')", "Unit Price")]
    [TestCase("Titleize('netWeight')", "Net Weight")]
    [TestCase("Titleize('SKU')", "S K U")]
    public void Text_functions_follow_the_manual(string formula, object? expected) => Assert.That(Demo.Engine.ValueOf(formula), Is.EqualTo(expected));

    [Test]
    public void Nested_repetition_falls_back_to_a_linear_matcher() => Assert.That(Demo.Value($"'{new string('a', 60)}!' MATCHES '(a|aa?)+'"), Is.False);

    [Test]
    public void A_pattern_that_is_used_often_keeps_its_answers() => Assert.That(
        Demo.Value("Count(Filter([Customers].[Name].Members * [Time].[Day].Members, "
            + "[Customers].CurrentMember.Name || [Time].CurrentMember.Name MATCHES '.* 078Feb 29.*'))"),
        Is.EqualTo(1));

    [Test]
    public void A_hopeless_match_ends_at_the_time_limit()
    {
        MdxEngine engine = Demo.NewEngine(Demo.Options with { Limits = new MdxLimits { Timeout = TimeSpan.FromMilliseconds(400) } });

        Assert.That(Assert.Throws<MdxLimitException>(() => engine.Evaluate(Hopeless)).Diagnostics[0].Code, Is.EqualTo("MDX4001"));
    }

    [Test]
    public void A_hopeless_match_can_be_cancelled()
    {
        PreparedQuery query = Demo.Engine.Prepare($"WITH MEMBER [Measures].[It] AS {Hopeless} SELECT [Measures].[It] ON 0 FROM [Sales]");
        using var cancellation = new CancellationTokenSource(TimeSpan.FromMilliseconds(150));

        Assert.Catch<OperationCanceledException>(() => query.Execute(QueryOptions.Default, cancellation.Token));
    }
}
