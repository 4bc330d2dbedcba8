using MdxCompiler.Model;
using MdxCompiler.Storage;

namespace MdxCompiler.Runtime;

/// <summary>
/// Picks the measures that are scanned along with one that a query needs now. A wrong guess costs time and room in the
/// cache, and never changes an answer.
/// </summary>
internal static class ScanCompanions
{
    /// <summary>The keys of the companions' cuboids.</summary>
    public static List<CuboidKey> Of(EvaluationContext context, ScanSource source, CuboidKey key)
    {
        CuboidCache cache = context.Settings.Cuboids;
        HierarchySet moved = MovedFromSlicer(context, key.Grains.Select(grain => grain.Hierarchy));
        HierarchySet aggregated = MovedFromSlicer(context, key.Filters.SelectMany(filter => filter.Hierarchies));

        // The cuboids must not evict each other before they are read, nor take much of what the query may hold.
        long room = (Math.Min(context.Limits.MaxCuboidCacheBytes, context.Limits.MaxQueryBytes) / 2)
            - source.EstimateBytes(key);
        List<CuboidKey> companions = [];
        foreach ((Member measure, HierarchySet varying) in LikelyReads(context))
        {
            // A measure that rolls up is aggregated from its parts, and not under a filter.
            bool isLikely = ((moved | aggregated) - varying).IsEmpty
                && (aggregated.IsEmpty || !context.Schema.MeasureOf(measure).RollsUp);
            if (!isLikely
                || context.Program.Facts.SourceOf(measure) is not ScanSource other
                || other == source
                || companions.Exists(known => known.Source == other)
                || !source.SharesScanWith(other, key))
            {
                continue;
            }

            CuboidKey companion = key.For(other);
            long bytes = other.EstimateBytes(key) + key.Bytes;
            if (bytes <= room && cache.Peek(companion) is null && cache.FindFiner(companion) is null)
            {
                companions.Add(companion);
                room -= bytes;
            }
        }

        return companions;
    }

    private static HierarchySet MovedFromSlicer(EvaluationContext context, IEnumerable<Hierarchy> hierarchies) =>
        HierarchySet.Of(hierarchies.Where(hierarchy =>
            context.Current[hierarchy.Ordinal] != context.SlicerContext[hierarchy.Ordinal]));

    // Those that the query names, and those that its axes have turned out to hold.
    private static List<MeasureRead> LikelyReads(EvaluationContext context)
    {
        List<MeasureRead> reads = [.. context.Program.Survey.Reads];
        foreach (TupleSet axis in context.Grid?.Axes ?? [])
        {
            if (axis.Members.Length <= QuerySurvey.MaxListedMembers)
            {
                foreach (Member measure in RemoteCuboids.StoredMeasuresIn(axis))
                {
                    reads.Add(new MeasureRead(measure, HierarchySet.All));
                }
            }
        }

        return reads;
    }
}
