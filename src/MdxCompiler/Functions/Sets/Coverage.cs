using MdxCompiler.Model;

namespace MdxCompiler.Functions.Sets;

/// <summary>
/// Which of some members of one hierarchy contain which others, as ancestors or as <c>Aggregate</c> members.
/// </summary>
internal sealed class Coverage
{
    private readonly MemberDirectory directory;
    private readonly QueryBudget budget;
    private readonly ImmutableArray<Member> members;
    private readonly Dictionary<Member, int> positions;
    private readonly Dictionary<Member, HashSet<Member>> leavesOfAggregates = [];

    /// <param name="directory">Describes the members.</param>
    /// <param name="members">The members, without repeats.</param>
    /// <param name="leavesOf">What is left of an aggregate when it is taken apart; null for any other member.</param>
    /// <param name="budget">The deadline.</param>
    public Coverage(
        MemberDirectory directory,
        ImmutableArray<Member> members,
        Func<Member, IEnumerable<Member>?> leavesOf,
        QueryBudget budget)
    {
        this.directory = directory;
        this.budget = budget;
        this.members = members;
        positions = members.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        foreach (Member member in members.Length > 1 ? members : [])
        {
            if (leavesOf(member) is { } leaves)
            {
                leavesOfAggregates[member] = [.. leaves];
            }
        }
    }

    /// <summary>
    /// The members with some other formula, such as <c>a + b</c>, where they stand beside stored members or aggregates.
    /// Nothing says which facts they share with those, so they cannot be added to them.
    /// </summary>
    public Member[] Incomparable()
    {
        Member[] formulas =
            [.. members.Where(member => member.IsCalculated && !leavesOfAggregates.ContainsKey(member))];
        return formulas.Length == members.Length ? [] : formulas;
    }

    /// <summary>
    /// Members that hold the same facts between them, each fact once. An <c>Aggregate</c> is taken apart only if it
    /// overlaps another member.
    /// </summary>
    public ImmutableArray<Member> Disjoint()
    {
        HashSet<Member> overlapping = OverlappingAggregates();
        Member[] flat =
            [.. members.SelectMany(member => overlapping.Contains(member) ? LeavesOf(member) : [member]).Distinct()];
        HashSet<Member> present = [.. flat];
        return [.. flat.Where(member => !directory.LineageOf(member).Skip(1).Any(present.Contains))];
    }

    /// <summary>
    /// The other members that wholly contain this one. Of two that contain each other, the earlier is the outer.
    /// </summary>
    public IEnumerable<Member> Containers(Member inner)
    {
        IEnumerable<Member> stored =
            LeavesOf(inner).Take(1).SelectMany(directory.LineageOf).Where(positions.ContainsKey);
        return stored.Concat(leavesOfAggregates.Keys)
            .Where(outer =>
                outer != inner
                && Contains(outer, inner)
                && (positions[outer] < positions[inner] || !Contains(inner, outer)));
    }

    private bool Contains(Member outer, Member inner) =>
        LeavesOf(inner).All(leaf => directory.LineageOf(leaf).Any(above =>
            leavesOfAggregates.TryGetValue(outer, out HashSet<Member>? leaves)
                ? leaves.Contains(above)
                : above == outer));

    private HashSet<Member> OverlappingAggregates()
    {
        HashSet<Member> overlapping = [];
        ILookup<Member, Member> holders = (leavesOfAggregates.Count == 0 ? [] : members)
            .SelectMany(member => LeavesOf(member), (member, leaf) => (Member: member, Leaf: leaf))
            .ToLookup(pair => pair.Leaf, pair => pair.Member);
        foreach (IGrouping<Member, Member> leaf in holders)
        {
            budget.Check();
            HashSet<Member> sharing = [.. directory.LineageOf(leaf.Key).SelectMany(above => holders[above])];
            overlapping.UnionWith(sharing.Count > 1 ? sharing.Where(leavesOfAggregates.ContainsKey) : []);
        }

        return overlapping;
    }

    private IEnumerable<Member> LeavesOf(Member member) =>
        leavesOfAggregates.TryGetValue(member, out HashSet<Member>? leaves) ? leaves : [member];
}
