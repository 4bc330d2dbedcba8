namespace MdxCompiler.AspNetCore.Messages;

internal sealed record CubeList(IReadOnlyList<CubeInfo> Cubes);

internal sealed record CubeInfo(string Name, IReadOnlyList<DimensionInfo> Dimensions)
{
    public static CubeInfo Of(Cube cube) => new(cube.Name, [.. cube.Dimensions.Select(DimensionInfo.Of)]);
}

internal sealed record DimensionInfo(string Name, string UniqueName, string Caption, bool IsTime, IReadOnlyList<HierarchyInfo> Hierarchies)
{
    public static DimensionInfo Of(Dimension dimension) =>
        new(dimension.Name, dimension.UniqueName, dimension.Caption, dimension.IsTime, [.. dimension.Hierarchies.Select(HierarchyInfo.Of)]);
}

internal sealed record HierarchyInfo(string Name, string UniqueName, string Caption, IReadOnlyList<LevelInfo> Levels)
{
    public static HierarchyInfo Of(Hierarchy hierarchy) =>
        new(hierarchy.Name, hierarchy.UniqueName, hierarchy.Caption, [.. hierarchy.Levels.Select(LevelInfo.Of)]);
}

internal sealed record LevelInfo(string Name, string UniqueName, string Caption, int MemberCount, IReadOnlyList<string> Properties)
{
    public static LevelInfo Of(Level level) => new(level.Name, level.UniqueName, level.Caption, level.MemberCount, [.. level.PropertyNames]);
}

internal sealed record MemberPage(int Count, int Offset, IReadOnlyList<MemberInfo> Members);

internal sealed record MemberInfo(string Name, string UniqueName, string Caption, string Level, int Depth, bool IsCalculated, int ChildCount)
{
    public static MemberInfo Of(CubeMember member) =>
        new(member.Name, member.UniqueName, member.Caption, member.Level.UniqueName, member.Depth, member.IsCalculated, member.ChildCount);
}
