using System.Text.RegularExpressions;
using MdxCompiler.Syntax;
using MdxCompiler.Tests.Conformance;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Syntax;

/// <summary>Whatever becomes of a recorded query, only an answer or diagnostics come out.</summary>
public partial class QueryFuzzTests
{
    private static readonly string[] Queries = [.. RecordedCase.Demo.Select(recorded => recorded.Mdx)];

    [Test]
    public void Damaged_text_gives_a_tree_that_prints_or_errors_that_point_into_it()
    {
        var random = new Random(1);
        int rounds = 100 * Fuzzing.Iterations(quick: 100);
        int refused = 0;
        for (int round = 0; round < rounds; round++)
        {
            string text = random.Damage(random.Next(2) == 0 ? random.OneOf(Queries) : Splice(random));
            (QuerySyntax tree, IReadOnlyList<Diagnostic> errors) = Parsing.Query(text);
            refused += errors.Count > 0 ? 1 : 0;

            Assert.That(errors.All(error => error.Start >= 0 && error.Start + error.Length <= text.Length && error.ToString().Length > 0), text);
            Assert.That(errors.Count > 0 || Parsing.Query(tree.ToString()).Errors.Count == 0, text);
        }

        Assert.That(refused, Is.InRange(rounds / 2, rounds - 1));
    }

    [Test]
    public void Queries_with_names_and_values_swapped_give_cells_or_diagnostics()
    {
        var random = new Random(2);
        MdxEngine engine = Demo.NewEngine(Demo.Options with { Limits = new() { Timeout = TimeSpan.FromSeconds(10), MaxCells = 100_000 } });
        int rounds = Fuzzing.Iterations(quick: 150);
        int answered = 0;
        for (int round = 0; round < rounds; round++)
        {
            string text = Swap(random, Swap(random, random.OneOf(Queries)));
            Assert.That(() => answered += IsAnswered(engine, text) ? 1 : 0, Throws.Nothing, text);
        }

        Assert.That(answered, Is.InRange(rounds / 20, rounds - 1));
    }

    private static bool IsAnswered(MdxEngine engine, string mdx)
    {
        try
        {
            CellSet cells = engine.Execute(mdx);
            return cells.Axes.SelectMany(axis => axis).SelectMany(tuple => tuple).All(member => member.UniqueName is not null)
                && Enumerable.Range(0, cells.CellCount).All(ordinal => cells.GetCell(ordinal).FormattedValue is not null);
        }
        catch (MdxException)
        {
            return false;
        }
    }

    private static string Splice(Random random)
    {
        (string head, string tail) = (random.OneOf(Queries), random.OneOf(Queries));
        return head[..random.Next(head.Length)] + tail[random.Next(tail.Length)..];
    }

    // The query mostly stays well formed, so that it gets past the parser.
    private static string Swap(Random random, string mdx)
    {
        MatchCollection pieces = Piece().Matches(mdx);
        if (pieces.Count == 0)
        {
            return mdx;
        }

        Match old = random.OneOf(pieces);
        bool isFunction = old.Groups["function"].Success;
        string[] donors = [.. Piece().Matches(random.OneOf(Queries)).Where(other => other.Groups["function"].Success == isFunction).Select(other => other.Value)];
        string piece = !isFunction && random.Next(5) == 0 ? random.OneOf(["NULL", "{}", "0", "-1", "1e300", "''"]) : random.OneOf([.. donors, old.Value]);
        return mdx[..old.Index] + piece + mdx[(old.Index + old.Length)..];
    }

    [GeneratedRegex(@"(?<function>\b[A-Za-z]\w+(?=\())|(?<!(FROM|MEMBER|SET) |\.)(\[[^\]]*\](\.\[[^\]]*\])*|\b\d+(\.\d+)?\b)")]
    private static partial Regex Piece();
}
