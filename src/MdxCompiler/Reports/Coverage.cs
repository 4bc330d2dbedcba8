using MdxCompiler.Model;

namespace MdxCompiler.Reports;

/// <summary>
/// Which of some members of one hierarchy contain which others, as ancestors or as <c>Aggregate</c> members.
/// </summary>
internal sealed class Coverage
{
    private readonly ReportSession session;
    private readonly ImmutableArray<Member> members;
    private readonly Dictionary<Member, int> positions;
    private readonly Dictionary<Member, HashSet<Member>> leavesOfAggregates = [];

    /// <param name="session">Knows what calculated members hold.</param>
    /// <param name="members">The members, without repeats.</param>
    public Coverage(ReportSession session, ImmutableArray<Member> members)
    {
        this.session = session;
        this.members = members;
        positions = members.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        foreach (Member aggregate in members.Where(member => members.Length > 1 && session.PartsOf(member) is not null))
        {
            leavesOfAggregates[aggregate] = [.. session.LeavesOf(aggregate)];
        }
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
        return [.. flat.Where(member => !session.LineageOf(member).Skip(1).Any(present.Contains))];
    }

    /// <summary>
    /// The other members that wholly contain this one. Of two that contain each other, the earlier is the outer.
    /// </summary>
    public IEnumerable<Member> Containers(Member inner)
    {
        IEnumerable<Member> stored = LeavesOf(inner).Take(1).SelectMany(session.LineageOf).Where(positions.ContainsKey);
        return stored.Concat(leavesOfAggregates.Keys)
            .Where(outer =>
                outer != inner
                && Contains(outer, inner)
                && (positions[outer] < positions[inner] || !Contains(inner, outer)));
    }

    private bool Contains(Member outer, Member inner) =>
        LeavesOf(inner).All(leaf => session.LineageOf(leaf).Any(above =>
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
            session.Budget.Check();
            HashSet<Member> sharing = [.. session.LineageOf(leaf.Key).SelectMany(above => holders[above])];
            overlapping.UnionWith(sharing.Count > 1 ? sharing.Where(leavesOfAggregates.ContainsKey) : []);
        }

        return overlapping;
    }

    private IEnumerable<Member> LeavesOf(Member member) =>
        leavesOfAggregates.TryGetValue(member, out HashSet<Member>? leaves) ? leaves : [member];
}
