using MdxCompiler.Diagnostics;

namespace MdxCompiler.Model;

/// <summary>The dimensions, stored members and stored measures of a cube. Immutable.</summary>
internal sealed class CubeSchema
{
    private readonly ImmutableArray<StoredMeasure> measures;

    public CubeSchema(
        string name,
        IEnumerable<DimensionDefinition> dimensions,
        ImmutableArray<StoredMeasure> measures,
        string? defaultMeasure = null,
        MeasuresDefinition? ofMeasures = null)
    {
        Name = name;
        this.measures = measures;
        LeftOutMeasures = ofMeasures?.LeftOut ?? [];
        List<Dimension> built = [];
        int ordinal = 0;
        DimensionDefinition first = DefineMeasures(measures, defaultMeasure) with { Caption = ofMeasures?.Caption };
        foreach (DimensionDefinition definition in dimensions.Prepend(first))
        {
            if (ordinal + definition.Hierarchies.Length > Member.MaxHierarchies)
            {
                throw new MdxException(
                    Problems.InvalidModel($"Cube '{name}' has more than {Member.MaxHierarchies} hierarchies."));
            }

            built.Add(new Dimension(definition, ordinal));
            ordinal += definition.Hierarchies.Length;
        }

        Dimensions = [.. built];
        Hierarchies = [.. built.SelectMany(dimension => dimension.Hierarchies)];
        DefaultMembers = [.. Hierarchies.Select(hierarchy => hierarchy.DefaultMember)];
        PropertySources.Link(Hierarchies);
        RequireDistinct("dimension", built.Select(dimension => dimension.Name));
        RequireDistinct("measure", measures.Select(measure => measure.Name));
    }

    public string Name { get; }

    /// <summary>The dimensions, Measures first.</summary>
    public ImmutableArray<Dimension> Dimensions { get; }

    /// <summary>The hierarchies by ordinal, Measures first.</summary>
    public ImmutableArray<Hierarchy> Hierarchies { get; }

    public ImmutableArray<Member> DefaultMembers { get; }

    public ImmutableArray<(string Name, Problem Cause)> LeftOutMeasures { get; }

    public Hierarchy Measures => Hierarchies[0];

    public HierarchySet AllHierarchies => HierarchySet.Of(Hierarchies);

    /// <summary>The hierarchy that time functions use when given no member.</summary>
    public Hierarchy? TimeHierarchy => Hierarchies.FirstOrDefault(hierarchy => hierarchy.Dimension.IsTime);

    public bool HasMeasureThatIgnoresUnrelated => measures.Any(measure => measure.IgnoresUnrelated);

    public StoredMeasure MeasureOf(Member stored) => measures[stored.Index - 1];

    private static DimensionDefinition DefineMeasures(ImmutableArray<StoredMeasure> measures, string? defaultMeasure)
    {
        string[] names = [MemberTable.NullName, .. measures.Select(measure => measure.Name)];

        // As in Mondrian, the implicit count of rows is listed only in a cube that has no count of its own.
        bool hasOwnCount =
            measures.Any(measure => measure.Aggregator == Aggregator.Count && measure != StoredMeasure.FactCount);
        bool[] unlisted =
        [
            false,
            .. measures.Select(measure => !measure.IsListed || (hasOwnCount && measure == StoredMeasure.FactCount))
        ];
        var table = new MemberTable
        {
            Levels = [new LevelDefinition("MeasuresLevel", LevelKind.Regular, [])],
            Tiers = [new Tier(1, measures.Length, 0)],
            Names = names,
            Keys = [null, .. names.Skip(1)],
            Parents = new int[names.Length],
            Captions = [null, .. measures.Select(measure => measure.Caption)],
            Hidden = unlisted.Contains(true) ? unlisted : null,
        };
        int defaultIndex =
            Array.FindIndex(names, name => name.Equals(defaultMeasure, StringComparison.OrdinalIgnoreCase));
        return new DimensionDefinition(
            "Measures",
            IsTime: false,
            [new HierarchyDefinition(null, table) { DefaultMemberIndex = Math.Max(1, defaultIndex) }]);
    }

    private void RequireDistinct(string what, IEnumerable<string> names)
    {
        if (names.GroupBy(name => name, StringComparer.OrdinalIgnoreCase)
            .FirstOrDefault(group => group.Count() > 1) is { } repeated)
        {
            throw new MdxException(
                Problems.InvalidModel($"Cube '{Name}' has more than one {what} named '{repeated.Key}'."));
        }
    }
}
