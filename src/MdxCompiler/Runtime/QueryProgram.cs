using MdxCompiler.Model;
using MdxCompiler.Storage;

namespace MdxCompiler.Runtime;

/// <summary>All that the runtime knows of a query: its code, and what each entry point is for. Immutable.</summary>
internal sealed record QueryProgram
{
    public required CubeFacts Facts { get; init; }

    public required MemberDirectory Members { get; init; }

    public required UnitFactory CreateUnit { get; init; }

    public required Func<QueryBudget, LocatingCode> GetLocatingCode { get; init; }

    /// <summary>
    /// Where facts lie in a database: the stored measures that the query names, which are fetched together.
    /// </summary>
    public required IReadOnlyCollection<Member> NamedMeasures { get; init; }

    public required QuerySurvey Survey { get; init; }

    public required QueryLayout Layout { get; init; }
}

/// <summary>The entry points of a query, by purpose.</summary>
internal sealed record QueryLayout
{
    public int? Slicer { get; init; }

    public required ImmutableArray<AxisEntry> Axes { get; init; }

    /// <summary>The axis that cell loops run along; null where each cell is evaluated on its own.</summary>
    public int? LineAxis { get; init; }

    /// <summary>The cell loop for stored measures, and for any other that has none of its own.</summary>
    public int? SharedCells { get; init; }

    public required ImmutableArray<int> NamedSets { get; init; }

    /// <summary>The calculated members that can become current.</summary>
    public required IReadOnlyDictionary<Member, FormulaEntry> Formulas { get; init; }

    /// <summary>The names of the properties that some formula gives as an expression.</summary>
    public required ImmutableArray<string> ComputedProperties { get; init; }

    /// <summary>
    /// Whether a formula looks at the axes, so that cells must be evaluated again once NON EMPTY has changed them.
    /// </summary>
    public bool ReadsAxes { get; init; }

    /// <summary>Whether NON EMPTY may skip the tuples that have no facts.</summary>
    public bool SkipsUnoccupied { get; init; }
}

/// <summary>An axis, as the sets whose cross product it is.</summary>
internal sealed record AxisEntry(ImmutableArray<int> Factors, bool NonEmpty);

/// <summary>The entry points of one calculated member, and what is known about it.</summary>
internal sealed record FormulaEntry
{
    public const string FormatString = "FORMAT_STRING";

    public int? Value { get; init; }

    public int? Cells { get; init; }

    /// <summary>
    /// For a host's formula: the cell loop along just the last of its hierarchies, with the others current.
    /// </summary>
    public int? CellsAlongLast { get; init; }

    /// <summary>For <c>Aggregate(set)</c> or a formula that is just a member: that set or member.</summary>
    public int? Parts { get; init; }

    /// <summary>
    /// For <c>Aggregate</c> of a constant set of its own hierarchy: that set, which a scan can take as a filter.
    /// </summary>
    public Selection? Selection { get; init; }

    /// <summary>
    /// Whether it is <c>Aggregate</c> of a set that no current member can change, such as the last 30 days.
    /// </summary>
    public bool HasFixedParts { get; init; }

    /// <summary>
    /// Stored measures such that, where all of them are empty, so is this; null when there is no such proof.
    /// </summary>
    public Member[]? Support { get; init; }

    /// <summary>Where there is no such proof because it moves coordinates: a looser one, if there is any.</summary>
    public MovedSupport? MovedSupport { get; init; }

    /// <summary>The properties by name in any letter case, an inherited format included.</summary>
    public required Dictionary<string, PropertyEntry> Properties { get; init; }
}

/// <summary>A property of a calculated member: an entry point, or else a constant.</summary>
internal readonly record struct PropertyEntry(CellValue Constant, int? Entry = null);
