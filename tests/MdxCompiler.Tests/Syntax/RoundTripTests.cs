using CsCheck;
using MdxCompiler.Syntax;
using MdxCompiler.Tests.Conformance;

namespace MdxCompiler.Tests.Syntax;

public class RoundTripTests
{
    private static readonly Gen<string> Atoms = Gen.OneOfConst(
        "a", "Größe_1$", "[a b].[c]]d]", "[x].&[1]&[k 2]", "a.b.Members", "0", "12", "1.50", ".5", "1e21", "2.5e-7", "NULL", "'it''s'", "\"say \"\"hi\"\"\"", "''", "{}", "F()");

    private static readonly Gen<string> Forms = Gen.OneOfConst(
        "# + #", "# - #", "# * #", "# / #", "# % #", "# ^ #", "# || #", "# : #", "# = #", "# <> #", "# <= #", "# > #", "# AND #", "# or #", "# XOR #",
        "# IS (#)", "# IN #", "# NOT IN #", "# NOT MATCHES #", "(# IS NULL)", "(# IS EMPTY)", "NOT #", "- #", "+ #", "EXISTING {#}", "(#)", "(#, #)", "{#, #}",
        "F(#, , #)", "G(# AS s)", "(#).Name", "(#).Item(#)", "CAST(# AS STRING)", "CASE WHEN # THEN # END", "CASE # WHEN # THEN # ELSE # END");

    [Test]
    public void PrintingAndReparsingKeepsAGeneratedTree()
    {
        var random = new PCG(1, 20_210_317);
        for (int iteration = 0; iteration < 2000; iteration++)
        {
            string text = Generate(random, depth: iteration % 5);
            (ExpressionSyntax tree, IReadOnlyList<Diagnostic> errors) = Parsing.Expression(text);
            (ExpressionSyntax again, IReadOnlyList<Diagnostic> errorsAgain) = Parsing.Expression(tree.ToString());

            Assert.That(errors.Concat(errorsAgain), Is.Empty, text);
            Assert.That(Parsing.Shape(again), Is.EqualTo(Parsing.Shape(tree)), text);
        }
    }

    [Test]
    public void PrintingAndReparsingKeepsEveryRecordedQuery()
    {
        foreach (QuerySyntax query in RecordedCase.Demo.Select(recorded => Parsing.Query(recorded.Mdx)).Where(parsed => parsed.Errors.Count == 0).Select(parsed => parsed.Tree))
        {
            QuerySyntax again = Parsing.Query(query.ToString()).Tree;

            Assert.That(again.Expressions.Select(Parsing.Shape), Is.EqualTo(query.Expressions.Select(Parsing.Shape)));
            Assert.That(again.ToString(), Is.EqualTo(query.ToString()));
        }
    }

    [Test]
    public void ATextWithAPieceCutOutStillGivesATreeWithinIt()
    {
        var random = new PCG(2, 20_210_317);
        for (int iteration = 0; iteration < 2000; iteration++)
        {
            string whole = Generate(random, depth: 3);
            int start = (int)random.Next((uint)whole.Length);
            string text = whole.Remove(start, Math.Min(4, whole.Length - start));
            (ExpressionSyntax tree, IReadOnlyList<Diagnostic> errors) = Parsing.Expression(text);

            Assert.That(errors.Select(error => error.Start + error.Length).Append(tree.Span.End), Is.All.InRange(0, text.Length), text);
        }
    }

    private static string Generate(PCG random, int depth) => depth == 0
        ? Atoms.Generate(random, null, out _)
        : Forms.Generate(random, null, out _).Split('#').Aggregate((before, after) => before + Generate(random, (int)random.Next((uint)depth)) + after);
}
