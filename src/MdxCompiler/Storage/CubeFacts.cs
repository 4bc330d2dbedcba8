using MdxCompiler.Model;

namespace MdxCompiler.Storage;

/// <summary>
/// Where each stored measure of a cube gets its cuboids, and which hierarchies its facts are tied to.
/// </summary>
internal sealed class CubeFacts(CubeSchema schema, ImmutableArray<ICuboidSource> sources)
{
    private readonly HierarchySet[] linked =
        [.. sources.Select(source => HierarchySet.Of(schema.Hierarchies.Where(source.IsLinkedTo)))];

    public ImmutableArray<ICuboidSource> Sources => sources;

    /// <summary>Whether some measure's facts stay in a database.</summary>
    public bool HasRemoteSource { get; } = sources.Any(source => source is IRemoteSource);

    public ICuboidSource SourceOf(Member measure) => sources[measure.Index - 1];

    /// <summary>Equal for measures that are known to have values in the same cells.</summary>
    public object FootprintOf(Member measure) =>
        SourceOf(measure) is ScanSource { SkipsEmpties: false } scanned ? scanned.Facts : SourceOf(measure);

    public HierarchySet LinkedTo(Member measure) => linked[measure.Index - 1];
}
