using MdxCompiler.Catalog;
using MdxCompiler.Diagnostics;

namespace MdxCompiler.Reports;

/// <summary>
/// Turns the warnings and cell errors of a report's queries into those of the report. Its author never sees the
/// queries, so a place in one of the report's own members is counted from the start of that member's formula.
/// </summary>
internal sealed class ReportDiagnostics(ImmutableArray<MemberFormula> members, QueryOptions options)
{
    // The parameters that some query so far has had a use for. One may occur only in a page filter's query.
    private readonly HashSet<string> usedParameters = [];

    /// <summary>The same cells, with their diagnostics in the report's terms.</summary>
    public CellSet Translate(CellSet cells, string mdx)
    {
        usedParameters.UnionWith(
            options.Parameters.Keys.Where(name => !cells.Warnings.Any(warning => CallsUnused(warning, name))));
        bool hasErrors = !members.IsEmpty
            && Enumerable.Range(0, cells.CellCount).Any(ordinal => cells.ValueOf(ordinal).Error is not null);
        if (cells.Warnings.Count == 0 && !hasErrors)
        {
            return cells;
        }

        var formulas = new EmbeddedFormulas(members, mdx);
        IEnumerable<Diagnostic> warnings =
            cells.Warnings.Where(warning => !usedParameters.Any(name => CallsUnused(warning, name)));
        return new CellSet([.. cells.Axes], new Cells(cells, formulas), cells.Culture)
        {
            Warnings = [.. warnings.Select(formulas.Translate)],
        };
    }

    private static bool CallsUnused(Diagnostic warning, string parameter) =>
        warning.Message.StartsWith(Problems.UnusedParameter(parameter, hint: "").Message, StringComparison.Ordinal);

    /// <summary>Where the formula of each member starts in one query, which defines them first and in order.</summary>
    private sealed class EmbeddedFormulas
    {
        private readonly List<(SourceText Formula, int Start)> formulas = [];

        public EmbeddedFormulas(ImmutableArray<MemberFormula> members, string mdx)
        {
            int end = 0;
            foreach (MemberFormula member in members)
            {
                string definition = ReportMdx.Define(member);
                int start = mdx.IndexOf(definition, end, StringComparison.Ordinal);
                int offset = definition.IndexOf($"(\n{member.Formula}\n)", StringComparison.Ordinal) + "(\n".Length;
                formulas.Add((new SourceText(member.Formula, member.UniqueName), start + offset));
                end = start + definition.Length;
            }
        }

        public Diagnostic Translate(Diagnostic found)
        {
            foreach ((SourceText formula, int start) in found is { Origin: null, Line: > 0 } ? formulas : [])
            {
                // The parentheses around a formula count as part of it.
                int from = found.Start - start;
                if (from >= -"(\n".Length && from <= formula.Text.Length)
                {
                    var span = new TextSpan(Math.Max(from, 0), Math.Min(from + found.Length, formula.Text.Length));
                    return new Diagnostic(found.Problem, formula, span);
                }
            }

            return found;
        }
    }

    private sealed class Cells(CellSet cells, EmbeddedFormulas formulas) : ICellSource
    {
        public CellValue ValueOf(int ordinal) =>
            cells.ValueOf(ordinal) is var value && value.Error is { } error
                ? CellValue.Of(formulas.Translate(error))
                : value;

        public CellValue PropertyOf(int ordinal, string name) => cells.PropertyOf(ordinal, name);
    }
}
