namespace MdxCompiler.Building;

/// <summary>A dimension of a flat table: either levels, or the automatic Time dimension on a date column.</summary>
internal sealed record FlatDimension(
    string Name,
    ImmutableArray<LevelSpec> Levels,
    string? AllName = null,
    string? DateColumn = null,
    int? FiscalYearStart = null)
{
    public void RequestLevels(TableReader table)
    {
        foreach (LevelSpec level in Levels)
        {
            table.Coded(level.Column);
            table.Coded(level.KeyColumn ?? level.Column);
            level.Properties.ToList().ForEach(property => table.Coded(property.Column));
        }
    }

    /// <summary>Finds the members, once the table has read the columns that were requested.</summary>
    public BuiltHierarchy BuildLevels(TableReader table) => HierarchyBuilder.Build(
        new AllMember(AllName ?? HierarchyBuilder.DefaultAllName(Name)),
    [
        .. Levels.Select(level => new LevelColumns(level.Name, table.Coded(level.KeyColumn ?? level.Column).Build())
        {
            MemberName = table.Coded(level.Column).Build(),
            NullName = FlatCubeLayout.NoneName,
            Properties = [.. level.Properties.Select(property =>
                new PropertyColumn(property.Name, table.Coded(property.Column).Build(), property.LinkedLevel))],
        }),
    ]);
}
