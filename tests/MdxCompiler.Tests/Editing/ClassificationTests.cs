using MdxCompiler.Editing;

namespace MdxCompiler.Tests.Editing;

public class ClassificationTests
{
    [TestCase("Sum([Time].[Year].Members, Measures.[Profit]) * 2.5", "Function Dimension Level Function Dimension Measure Operator Number")]
    [TestCase("[Time.Weekly].CurrentMember.Lag(1) IS NULL", "Hierarchy Function Function Number Keyword Keyword")]
    [TestCase("-- annotations.group=A\n'x' /* y */ ? [Customers].[USA].[Nope].[CA]", "Annotation Text Comment Invalid Dimension Member Name Name")]
    [TestCase("Order({} AS Mine, 1, DESC) ) Mine Nope(", "Function Keyword Set Number Keyword Set Name")]
    [TestCase("[Customers].[Name].&[78]", "Dimension Level Member")]
    public void Tokens_of_a_formula_are_classed(string text, string expected) => Assert.That(Classes(Editors.Measure, text), Is.EqualTo(expected));

    [Test]
    public void A_quoted_formula_is_classed_as_code() => Assert.That(
        Classes(Editors.Query, "WITH MEMBER Measures.A AS '1 + ''x''' SELECT {} ON COLUMNS FROM Sales"),
        Is.EqualTo("Keyword Keyword Dimension Measure Keyword Number Operator Text Keyword Keyword Keyword Keyword Cube"));

    [Test]
    public void Tokens_carry_their_places() => Assert.That(
        Editors.Measure.Classify(" 12 +[a"),
        Is.EqualTo(new ClassifiedToken[] { new(1, 3, TokenClass.Number), new(4, 5, TokenClass.Operator), new(5, 7, TokenClass.Name) }));

    private static string Classes(MdxEditor editor, string text) =>
        string.Join(' ', editor.Classify(text).Select(token => token.Kind).Where(kind => kind != TokenClass.Punctuation));
}
