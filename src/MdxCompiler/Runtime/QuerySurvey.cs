using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>What a look over a query's code tells the runtime, so that it can share scans and cells.</summary>
/// <param name="Reads">The stored measures that the query names, and where it may read them.</param>
/// <param name="HasIndependentCells">
/// Whether every cell comes out the same whichever cells were evaluated before it, and in whichever context.
/// </param>
internal sealed record QuerySurvey(ImmutableArray<MeasureRead> Reads, bool HasIndependentCells)
{
    /// <summary>A longer set is no mere list of measures, and is not searched for them.</summary>
    public const int MaxListedMembers = 1024;
}

/// <summary>
/// A stored measure, and the hierarchies whose members can differ from the slicer's where it is read.
/// </summary>
internal readonly record struct MeasureRead(Member Measure, HierarchySet Varying);
