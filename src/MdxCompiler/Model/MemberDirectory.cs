using System.Runtime.InteropServices;
using MdxCompiler.Diagnostics;

namespace MdxCompiler.Model;

/// <summary>
/// Describes any member, stored or calculated. Directories nest: a cube's saved members, then a query's, then those
/// that one run makes. A directory must not grow once another is nested in it.
/// </summary>
internal sealed class MemberDirectory
{
    private readonly MemberDirectory? outer;
    private readonly int firstOrdinal;
    private readonly List<CalculatedMember> own = [];
    private Dictionary<string, List<Member>>? byName;
    private Dictionary<string, Problem>? faults;
    private HashSet<Member>? aggregates;

    public MemberDirectory(CubeSchema schema)
    {
        Schema = schema;
        foreach ((string name, Problem cause) in schema.LeftOutMeasures)
        {
            Withhold($"{MemberDefinition.MeasuresParent}.{MdxName.Quote(name)}", cause);
        }
    }

    public MemberDirectory(MemberDirectory outer)
    {
        Schema = outer.Schema;
        this.outer = outer;
        firstOrdinal = outer.CalculatedCount;
        AggregatesAreSets = outer.AggregatesAreSets;
    }

    public CubeSchema Schema { get; }

    /// <summary>
    /// Whether functions navigate from an <c>Aggregate</c> member as from its set, which a report's queries ask for.
    /// In Mondrian such a member has no relatives.
    /// </summary>
    public bool AggregatesAreSets { get; set; }

    public int CalculatedCount => firstOrdinal + own.Count;

    public CalculatedMember this[Member calculated] =>
        calculated.CalculatedOrdinal >= firstOrdinal
            ? own[calculated.CalculatedOrdinal - firstOrdinal]
            : outer![calculated];

    public Member Add(CalculatedMember definition)
    {
        QueryBudget.Require(
            "the list of calculated members", CalculatedCount + 1, "the member encoding", Member.MaxCalculated);
        Member member = Identify(definition, CalculatedCount);
        own.Add(definition);
        if (definition.Rollup is null)
        {
            byName ??= new(StringComparer.OrdinalIgnoreCase);
            byName.TryAdd(definition.Name, []);
            byName[definition.Name].Add(member);
        }

        return member;
    }

    /// <summary>Notes that a member's formula is just <c>Aggregate(set)</c>.</summary>
    public void MarkAggregate(Member member) => (aggregates ??= []).Add(member);

    public bool IsAggregate(Member member) =>
        aggregates?.Contains(member) == true || outer?.IsAggregate(member) == true;

    /// <summary>Notes why there is no member of this unique name, although one is defined.</summary>
    public void Withhold(string uniqueName, Problem fault) =>
        (faults ??= new(StringComparer.OrdinalIgnoreCase))[uniqueName] = fault;

    public Problem? FaultOf(string uniqueName) =>
        faults?.TryGetValue(uniqueName, out Problem fault) == true ? fault : outer?.FaultOf(uniqueName);

    /// <summary>Whether this directory itself, not an outer one, has a member of that name and parent.</summary>
    public bool Defines(CalculatedMember definition) =>
        byName?.GetValueOrDefault(definition.Name)?.Exists(member => this[member].Parent == definition.Parent) == true;

    /// <summary>The members with a formula that have this name, innermost directory first.</summary>
    public IEnumerable<Member> CalculatedNamed(string name) =>
        (byName?.GetValueOrDefault(name) ?? []).Concat(outer?.CalculatedNamed(name) ?? []);

    /// <summary>
    /// The members with a formula in one hierarchy, in order of definition, without those that an inner one redefines.
    /// </summary>
    public IEnumerable<Member> CalculatedIn(Hierarchy hierarchy)
    {
        List<Member> mine = [.. own.Select((definition, index) => Identify(definition, firstOrdinal + index))
            .Where(member =>
                member.Hierarchy == hierarchy.Ordinal && this[member] is { Rollup: null, IsListed: true })];
        IEnumerable<Member> inherited = outer?.CalculatedIn(hierarchy) ?? [];
        return inherited.Where(member => !Defines(this[member])).Concat(mine);
    }

    /// <summary>The member with a formula that has exactly this name and parent; else the null member.</summary>
    public Member CalculatedChild(Member parent, string name)
    {
        foreach (Member member in CollectionsMarshal.AsSpan(byName?.GetValueOrDefault(name)))
        {
            if (this[member].Parent == parent && this[member].Name == name)
            {
                return member;
            }
        }

        return outer?.CalculatedChild(parent, name) ?? parent.Null;
    }

    /// <summary>Ascends in hierarchy order among siblings. Members that have no place of their own come last.</summary>
    public int OrdinalOf(Member member) =>
        (member = IdentityOf(member)).IsCalculated ? this[member].Ordinal ?? int.MaxValue
        : member.IsMeasure && !member.IsNull ? Schema.MeasureOf(member).Ordinal ?? member.Index - 1
        : HierarchyOf(member).Tree.PreorderPosition(member);

    /// <summary>The stored member that a visual total takes the place of; any other member is itself.</summary>
    public Member IdentityOf(Member member) =>
        member.IsCalculated && this[member].StandsFor is { IsNull: false } stored ? stored : member;

    public Hierarchy HierarchyOf(Member member) => Schema.Hierarchies[member.Hierarchy];

    public Level LevelOf(Member member) =>
        member.IsCalculated ? this[member].Level : HierarchyOf(member).LevelOf(member);

    public Member ParentOf(Member member) =>
        member.IsCalculated ? this[member].Parent : HierarchyOf(member).Tree.Parent(member);

    /// <summary>
    /// The member, then its ancestors. A calculated member is no part of the member that it sits under.
    /// </summary>
    public IEnumerable<Member> LineageOf(Member member)
    {
        for (; !member.IsNull; member = member.IsCalculated ? member.Null : ParentOf(member))
        {
            yield return member;
        }
    }

    /// <summary>The parent even where that is hidden, as in a ragged hierarchy.</summary>
    public Member Above(Member member) =>
        (member = IdentityOf(member)).IsCalculated
            ? this[member].Parent
            : new(member.Hierarchy, HierarchyOf(member).Table.Parents[member.Index]);

    public string NameOf(Member member) =>
        member.IsCalculated ? this[member].Name : HierarchyOf(member).Table.Names[member.Index];

    public string CaptionOf(Member member) =>
        (member.IsCalculated ? this[member].Caption : HierarchyOf(member).Table.Captions?[member.Index])
        ?? NameOf(member);

    public object? KeyOf(Member member) =>
        (member = IdentityOf(member)).IsCalculated ? this[member].Name : HierarchyOf(member).Table.Keys[member.Index];

    public bool IsAll(Member member) => member.Index == 1 && HierarchyOf(member).Table.HasAll;

    /// <summary>The number of visible ancestors.</summary>
    public int DepthOf(Member member)
    {
        int depth = 0;
        for (Member ancestor = ParentOf(member); !ancestor.IsNull; ancestor = ParentOf(ancestor))
        {
            depth++;
        }

        return depth;
    }

    /// <summary>
    /// The path from the hierarchy down to the member, hidden ancestors included and the All member left out.
    /// </summary>
    public string UniqueNameOf(Member member)
    {
        Hierarchy hierarchy = HierarchyOf(member);
        string path = MdxName.Quote(NameOf(member));
        for (Member above = Above(member); !above.IsNull
            && (above != hierarchy.AllMember || IsDefinedUnder(above)); above = Above(above))
        {
            path = $"{MdxName.Quote(NameOf(above))}.{path}";
        }

        return $"{hierarchy.UniqueName}.{path}";

        bool IsDefinedUnder(Member all) =>
            member.IsCalculated && this[member] is { Rollup: null } definition && definition.Parent == all;
    }

    private static Member Identify(CalculatedMember definition, int ordinal) =>
        new(definition.Level.Hierarchy.Ordinal, Member.FirstCalculatedIndex + ordinal);
}
