using MdxCompiler.Diagnostics;

namespace MdxCompiler.Runtime;

/// <summary>The warnings that show only while a query runs. Each is kept once, however many cells give it.</summary>
internal sealed class RunWarnings
{
    private readonly List<Problem> found = [];

    public IReadOnlyList<Problem> Found => found;

    public void Add(Problem warning)
    {
        if (found.Count < DiagnosticBag.Capacity && !found.Contains(warning))
        {
            found.Add(warning);
        }
    }

    public void Clear() => found.Clear();
}
