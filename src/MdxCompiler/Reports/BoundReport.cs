using MdxCompiler.Binding;
using MdxCompiler.Catalog;
using MdxCompiler.Editing;
using MdxCompiler.Model;

namespace MdxCompiler.Reports;

/// <summary>A selection whose texts have been checked, and printed afresh from their syntax trees.</summary>
internal sealed record BoundSelection(ReportSelection Source, Hierarchy Hierarchy, ImmutableArray<string> Items)
{
    /// <summary>The items that name one member outright.</summary>
    public ImmutableArray<Member> Named { get; init; } = [];

    /// <summary>The expanded members that exist, each with its entry in the source and its printed name.</summary>
    public ImmutableArray<(Member Member, string Entry, string Name)> Expanded { get; init; } = [];

    /// <summary>Whether every item is just the name of a member or level.</summary>
    public bool IsConstant { get; init; }

    public Member? Splits { get; init; }

    public bool IsMeasures => Hierarchy.Ordinal == 0;

    public bool NamesEveryMember => Named.Length == Items.Length;

    public string Set => ReportMdx.SetOf(Items);
}

/// <summary>
/// A checked report. Its scope has the report-specific members after the cube's own, just as its queries will number
/// them.
/// </summary>
internal sealed record BoundReport(
    ReportDefinition Definition, CubeScope Scope, ImmutableArray<MemberFormula> ValidMembers)
{
    public const string TotalName = "Total";

    public ImmutableArray<BoundSelection> Columns { get; init; }

    public ImmutableArray<BoundSelection> Rows { get; init; }

    public ImmutableArray<BoundSelection> Pages { get; init; }

    /// <summary>
    /// The hierarchies that the formulas behind the report's cells can look at, other than each formula's own.
    /// </summary>
    public HierarchySet SeenByFormulas { get; init; }

    /// <summary>Whether the report, or a formula behind it, has a calculated member outside Measures.</summary>
    public bool UsesCalculatedMembers { get; init; }

    public MemberDirectory Members => Scope.Members;

    public IEnumerable<BoundSelection> Axes => Columns.Concat(Rows);

    public IEnumerable<BoundSelection> Selections => Axes.Concat(Pages);

    public BoundSelection? SelectionOf(Hierarchy hierarchy) =>
        Selections.FirstOrDefault(selection => selection.Hierarchy == hierarchy);

    public bool IsOnAxis(Hierarchy hierarchy) => Axes.Any(selection => selection.Hierarchy == hierarchy);

    public Member DefaultOf(Hierarchy hierarchy) =>
        Scope.CalculatedDefaults.FirstOrDefault(
            member => member.Hierarchy == hierarchy.Ordinal, hierarchy.DefaultMember);

    public MemberAnnotations AnnotationsOf(Member member) =>
        Scope.Definitions.TryGetValue(member, out MemberDefinition? definition)
            ? MemberAnnotations.Parse(definition.Formula)
            : MemberAnnotations.None;

    /// <summary>The name, with a number after it if the hierarchy's dimension has it already.</summary>
    public string UnusedName(Hierarchy hierarchy, string name) => Variants(name).First(variant =>
        !NameRules.IsTaken(Members, hierarchy, variant)
        && !Definition.Members.Any(member => member.Name.Equals(variant, StringComparison.OrdinalIgnoreCase)));

    /// <summary>The unique name for a member that the report's queries add to a hierarchy.</summary>
    public string UnusedMember(Hierarchy hierarchy, string name) =>
        $"{hierarchy.UniqueName}.{MdxName.Quote(UnusedName(hierarchy, name))}";

    public string UnusedSet(string name) => MdxName.Quote(Variants(name).First(variant =>
        !Scope.Cube.SetDefinitions.Any(set => set.Name.Equals(variant, StringComparison.OrdinalIgnoreCase))));

    private static IEnumerable<string> Variants(string name) =>
        Enumerable.Range(1, int.MaxValue)
            .Select(number => number == 1 ? name : FormattableString.Invariant($"{name} ({number})"));
}
