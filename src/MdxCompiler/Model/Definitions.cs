using MdxCompiler.Diagnostics;

namespace MdxCompiler.Model;

/// <summary>A dimension before a cube gives its hierarchies their ordinals.</summary>
internal sealed record DimensionDefinition(string Name, bool IsTime, ImmutableArray<HierarchyDefinition> Hierarchies)
{
    public string? Caption { get; init; }

    public Metadata Metadata { get; init; } = Metadata.None;

    /// <summary>The name of the Mondrian schema that defines it, for the <c>SCHEMA_NAME</c> property.</summary>
    public string? SchemaName { get; init; }
}

/// <summary>A hierarchy's members. <paramref name="Name"/> is null for the one named after its dimension.</summary>
internal sealed record HierarchyDefinition(string? Name, MemberTable Members)
{
    public string? Caption { get; init; }

    public Metadata Metadata { get; init; } = Metadata.None;

    public int? DefaultMemberIndex { get; init; }

    public string FullName(string dimension) => Name is null || Name == dimension ? dimension : $"{dimension}.{Name}";
}

/// <summary>What a model says of the Measures dimension, besides its members.</summary>
/// <param name="Caption">The name to show for it.</param>
/// <param name="LeftOut">Why each measure that could not be loaded is missing, by name.</param>
internal sealed record MeasuresDefinition(string? Caption, ImmutableArray<(string Name, Problem Cause)> LeftOut);

/// <summary>A measure that is aggregated from facts.</summary>
internal sealed record StoredMeasure(string Name, Aggregator Aggregator)
{
    public const string FactCountName = "Fact Count";

    /// <summary>The hidden count of rows that every cube has.</summary>
    public static StoredMeasure FactCount { get; } = new(FactCountName, Aggregator.Count) { IsVisible = false };

    public string? Format { get; init; }

    public string? Caption { get; init; }

    public bool IsVisible { get; init; } = true;

    /// <summary>False for one that is there only for formulas to name, and that <c>Members</c> leaves out.</summary>
    public bool IsListed { get; init; } = true;

    /// <summary>The place among the measures, where the model states one.</summary>
    public int? Ordinal { get; init; }

    /// <summary>Whether a total over a set takes each hierarchy that the facts lack at its All member.</summary>
    public bool IgnoresUnrelated { get; init; }

    /// <summary>What <c>Properties</c> gives besides the intrinsic ones, or in their place.</summary>
    public ImmutableDictionary<string, string> Properties { get; init; } =
        ImmutableDictionary.Create<string, string>(StringComparer.OrdinalIgnoreCase);

    public bool RollsUp => CanRollUp(Aggregator);

    /// <summary>Whether a total can be worked out from the totals of its parts.</summary>
    public static bool CanRollUp(Aggregator aggregator) =>
        aggregator is not (Aggregator.DistinctCount or Aggregator.Avg);
}

/// <summary>
/// A calculated member that a cube carries, as text. <paramref name="Parent"/> is the MDX name of its hierarchy,
/// or of the member that it sits under.
/// </summary>
internal sealed record MemberDefinition(string Parent, string Name, string Formula)
{
    public const string MeasuresParent = "[Measures]";

    public string? Format { get; init; }

    public string? Caption { get; init; }

    public bool IsVisible { get; init; } = true;

    /// <summary>False for one that is there only for formulas to name, and that <c>AllMembers</c> leaves out.</summary>
    public bool IsListed { get; init; } = true;

    /// <summary>Whether this is current in a query that does not use its hierarchy.</summary>
    public bool IsDefault { get; init; }

    /// <summary>Further properties, such as <c>SOLVE_ORDER</c>, each as an MDX expression.</summary>
    public ImmutableArray<(string Name, string Expression)> Properties { get; init; } = [];

    /// <summary>
    /// Why the member is invalid, if it is. It then takes no place in its hierarchy, and whoever names it is told this.
    /// </summary>
    public Problem? Fault { get; init; }
}

/// <summary>A named set that a cube carries, as text.</summary>
internal sealed record SetDefinition(string Name, string Formula);

/// <summary>
/// A parameter that a cube carries, which <c>ParamRef</c> finds in any query. Its default is MDX text, and gives it its
/// type.
/// </summary>
internal sealed record ParameterDefinition(string Name, string Default, bool IsModifiable);
