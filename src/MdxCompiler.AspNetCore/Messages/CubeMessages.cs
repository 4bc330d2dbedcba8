namespace MdxCompiler.AspNetCore.Messages;

internal sealed record CubeList(IReadOnlyList<CubeInfo> Cubes);

/// <summary>What a model says about a cube or a part of it. What it does not say is left out.</summary>
internal abstract record Described
{
    public string? Description { get; init; }

    public IReadOnlyDictionary<string, string>? Annotations
    {
        get;
        init => field = value is { Count: > 0 } ? value : null;
    }
}

internal sealed record CubeInfo(string Name, string Caption, IReadOnlyList<DimensionInfo> Dimensions) : Described
{
    public static CubeInfo Of(Cube cube) => new(cube.Name, cube.Caption, [.. cube.Dimensions.Select(DimensionInfo.Of)])
    {
        Description = cube.Description,
        Annotations = cube.Annotations,
    };
}

internal sealed record DimensionInfo(
    string Name, string UniqueName, string Caption, bool IsTime, IReadOnlyList<HierarchyInfo> Hierarchies) : Described
{
    public static DimensionInfo Of(Dimension dimension) => new(
        dimension.Name,
        dimension.UniqueName,
        dimension.Caption,
        dimension.IsTime,
        [.. dimension.Hierarchies.Select(HierarchyInfo.Of)])
    {
        Description = dimension.Description,
        Annotations = dimension.Annotations,
    };
}

internal sealed record HierarchyInfo(
    string Name, string UniqueName, string Caption, IReadOnlyList<LevelInfo> Levels) : Described
{
    public static HierarchyInfo Of(Hierarchy hierarchy) =>
        new(hierarchy.Name, hierarchy.UniqueName, hierarchy.Caption, [.. hierarchy.Levels.Select(LevelInfo.Of)])
        {
            Description = hierarchy.Description,
            Annotations = hierarchy.Annotations,
        };
}

internal sealed record LevelInfo(
    string Name, string UniqueName, string Caption, int MemberCount, IReadOnlyList<string> Properties) : Described
{
    public static LevelInfo Of(Level level) =>
        new(level.Name, level.UniqueName, level.Caption, level.MemberCount, [.. level.PropertyNames])
        {
            Description = level.Description,
            Annotations = level.Annotations,
        };
}

internal sealed record MemberPage(int Count, int Offset, IReadOnlyList<MemberInfo> Members);

internal sealed record MemberInfo(
    string Name, string UniqueName, string Caption, string Level, int Depth, bool IsCalculated, int ChildCount)
{
    public string? Description { get; init; }

    public static MemberInfo Of(CubeMember member) =>
        new(
            member.Name,
            member.UniqueName,
            member.Caption,
            member.Level.UniqueName,
            member.Depth,
            member.IsCalculated,
            member.ChildCount)
        {
            Description = member.GetProperty("DESCRIPTION").Text,
        };
}
