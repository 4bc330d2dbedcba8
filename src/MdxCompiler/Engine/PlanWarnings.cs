using MdxCompiler.Diagnostics;
using MdxCompiler.Runtime;

namespace MdxCompiler.Engine;

/// <summary>The warnings that were found when a plan was made, and what it takes to add those of one run.</summary>
/// <param name="ofText">The warnings of the query and of the saved members that it uses.</param>
/// <param name="parameters">The names of the parameters that a caller can give a value.</param>
internal sealed class PlanWarnings(Diagnostic[] ofText, string[] parameters)
{
    private readonly IReadOnlyList<Diagnostic> fixedWarnings = ofText.Length == 0 ? [] : ofText.AsReadOnly();

    /// <summary>All the warnings of a run. As a rule they are just the plan's, and nothing is allocated.</summary>
    public IReadOnlyList<Diagnostic> Of(QueryOptions options, RunWarnings run)
    {
        if (options.Parameters.Count == 0 && run.Found.Count == 0)
        {
            return fixedWarnings;
        }

        List<Diagnostic>? all = null;
        foreach (string name in options.Parameters.Keys)
        {
            if (!parameters.Contains(name, StringComparer.OrdinalIgnoreCase))
            {
                Add(ref all, Problems.UnusedParameter(name, Spelling.Hint(name, parameters)));
            }
        }

        for (int index = 0; index < run.Found.Count; index++)
        {
            Add(ref all, run.Found[index]);
        }

        return all?.AsReadOnly() ?? fixedWarnings;
    }

    private void Add(ref List<Diagnostic>? all, Problem warning)
    {
        all ??= [.. fixedWarnings];
        if (all.Count < fixedWarnings.Count + DiagnosticBag.Capacity)
        {
            all.Add(new Diagnostic(warning));
        }
    }
}
