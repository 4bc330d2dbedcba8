using MdxCompiler.Syntax;

namespace MdxCompiler.Tests.Syntax;

public class ParserTests
{
    [TestCase("1 + 2 * 3", "<+ 1 <* 2 3>>")]
    [TestCase("8 / 4 / 2", "</ </ 8 4> 2>")]
    [TestCase("1 - 2 - 3", "<- <- 1 2> 3>")]
    [TestCase("2 * 3 ^ 2 % 5", "<% <* 2 <^ 3 2>> 5>")]
    [TestCase("-2 ^ 2", "<- <^ 2 2>>")]
    [TestCase("-a * b", "<* <- a> b>")]
    [TestCase("a || b = c", "<= <|| a b> c>")]
    [TestCase("NOT a = b AND c", "<AND <NOT <= a b>> c>")]
    [TestCase("a OR b AND c XOR d", "<XOR <OR a <AND b c>> d>")]
    [TestCase("a * b : c", "<: <* a b> c>")]
    [TestCase("a NOT IN b", "<NOT <IN a b>>")]
    [TestCase("a + 1 IS EMPTY OR b IS NULL", "<OR <IS EMPTY <+ a 1>> <IS NULL b>>")]
    [TestCase("a.Lag(1).Name", "<Name <Lag a 1>>")]
    [TestCase("F(a AS s, , b)", "<F <AS a s> _ b>")]
    [TestCase("case a when 1 then 2 else 3 end", "<CASE a 1 2 3>")]
    [TestCase("CAST(a + 1 AS STRING)", "<Cast <+ a 1> STRING>")]
    [TestCase("VBA!Left(a, 1)", "<Left a 1>")]
    public void OperatorsGroupByPrecedence(string text, string shape) => AssertShape(text, shape);

    [TestCase("[a]]b].[c.d]", "a]b.c.d")]
    [TestCase("a.&[1]&b&2", "a.&1&b&2")]
    [TestCase("'it''s' || \"a \"\"b\"\"\"", "<|| 'it's' 'a \"b\"'>")]
    [TestCase(".5 + 1. + 2e-1", "<+ <+ 0.5 1> 0.2>")]
    [TestCase("1 -- one\n + /* and */ 2 // two", "<+ 1 2>")]
    public void NamesAndLiteralsLoseTheirQuoting(string text, string shape) => AssertShape(text, shape);

    [TestCase("'1 + 2'", "<+ 1 2>")]
    [TestCase("'''a'''", "'a'")]
    [TestCase("\"1 + 2\"", "'1 + 2'")]
    [TestCase("'a' || 'b'", "<|| 'a' 'b'>")]
    public void SingleQuotesAloneQuoteAFormula(string formula, string shape) =>
        Assert.That(Parsing.Shape(Parsing.Query($"WITH MEMBER m.x AS {formula} SELECT FROM c").Tree.Definitions[0].Formula), Is.EqualTo(shape));

    [Test]
    public void AxesAreNamedOrNumbered() => Assert.That(
        Parsing.Query("SELECT a ON ROWS, NON EMPTY b ON 0, c ON AXIS(3), d ON pages FROM c;").Tree.Axes.Select(axis => (axis.Ordinal, axis.NonEmpty)),
        Is.EqualTo(new[] { (1, false), (0, true), (3, false), (2, false) }));

    [TestCase("1 +", "<+ 1 ?>", "MDX1001", 4)]
    [TestCase("F(1 2) + 3", "<+ <F 1> 3>", "MDX1001", 5)]
    [TestCase("{a, }", "<{} a ?>", "MDX1001", 5)]
    [TestCase("F([a", "<F a>", "MDX1002", 3)]
    [TestCase("1 /* never closed", "1", "MDX1002", 3)]
    public void OneMistakeGivesOneErrorAndATree(string text, string shape, string code, int column)
    {
        (ExpressionSyntax tree, IReadOnlyList<Diagnostic> errors) = Parsing.Expression(text);

        Assert.That(Parsing.Shape(tree), Is.EqualTo(shape));
        Assert.That(errors.Select(error => (error.Code, error.Column)), Is.EqualTo(new[] { (code, column) }));
    }

    [Test]
    public void ParsingPicksUpAgainAtTheNextClause()
    {
        (QuerySyntax tree, IReadOnlyList<Diagnostic> errors) = Parsing.Query("WITH MEMBER m.a AS 1 + \nMEMBER m.b AS (2 3\nSET s AS {} SELECT x ON 0 FROM Sales");

        Assert.That(errors.Select(error => (error.Line, error.Column)), Is.EqualTo(new[] { (2, 1), (2, 18) }));
        Assert.That((tree.Axes.Length, tree.Cube.Text), Is.EqualTo((1, "Sales")));
    }

    [Test]
    public void AnErrorInAQuotedFormulaPointsIntoTheQuery() =>
        Assert.That(Parsing.Query("WITH MEMBER m.x AS '''a'' ) ' SELECT FROM c").Errors.Single().Column, Is.EqualTo(27));

    [Test]
    public void AnEndlessNameMeetsTheDepthLimit() => Assert.That(
        () => Parsing.Expression("a" + string.Concat(Enumerable.Repeat(".Parent", 20_000))),
        Throws.TypeOf<MdxLimitException>().With.Message.Contains(nameof(MdxLimits.MaxExpressionDepth)));

    private static void AssertShape(string text, string shape)
    {
        (ExpressionSyntax tree, IReadOnlyList<Diagnostic> errors) = Parsing.Expression(text);

        Assert.That(errors, Is.Empty);
        Assert.That(Parsing.Shape(tree), Is.EqualTo(shape));
    }
}
