using System.Runtime.CompilerServices;

namespace MdxCompiler.Model;

/// <summary>
/// Navigation among the visible stored members of a hierarchy. Every answer that is a set is a slice of an array
/// held here. The null member has no parent, children or peers, so it needs no special case.
/// </summary>
internal sealed class MemberTree
{
    private readonly int ordinal;
    private readonly bool isRegular;
    private readonly Node[] nodes;
    private readonly Member[] byParent;
    private readonly Member[] preorder;
    private readonly TupleSet[] visibleInTier;

    public MemberTree(int ordinal, MemberTable table)
    {
        this.ordinal = ordinal;
        isRegular = table.Hidden is null;
        nodes = new Node[table.Length];
        Member[] visible = [.. Enumerable.Range(1, table.Length - 1)
            .Where(index => !table.IsHidden(index))
            .Select(index => new Member(ordinal, index))];
        visibleInTier = LinkTiers(table, visible);
        preorder = NumberInPreorder(table, visible.Length);
        byParent = isRegular ? visible : [.. preorder.OrderBy(member => nodes[member.Index].Parent)];
        for (int position = byParent.Length - 1; position >= 0; position--)
        {
            ref Node parent = ref nodes[nodes[byParent[position].Index].Parent];
            parent.FirstChild = position;
            parent.ChildCount++;
        }

        for (int position = 0; position < byParent.Length; position++)
        {
            ref Node node = ref nodes[byParent[position].Index];
            node.SiblingPosition = position - nodes[node.Parent].FirstChild;
        }

        Roots = new TupleSet(byParent, nodes[0].FirstChild, nodes[0].ChildCount);
        nodes[0] = new Node { Tier = table.Tiers.Length };
    }

    public TupleSet Roots { get; }

    /// <summary>All visible members, each parent before its children.</summary>
    public TupleSet Preorder => new(preorder);

    public int TierOf(Member member) => nodes[member.Index].Tier;

    /// <summary>
    /// As <see cref="TupleSet.IsRun"/>, but without reading the set where it is a slice of a tier, whose members
    /// ascend.
    /// </summary>
    public bool IsRun(TupleSet set) =>
        set.Count > 0 && set.Arity == 1 && set.MemberAt(0) is { IsCalculated: false } first
            && visibleInTier[TierOf(first)].Members.Overlaps(set.Members)
                ? set.MemberAt(set.Count - 1).Id - first.Id == set.Count - 1
                : set.IsRun;

    public TupleSet MembersOfTier(int tier) => visibleInTier[tier];

    public Member Parent(Member member) => new(ordinal, nodes[member.Index].Parent);

    public TupleSet Children(Member member)
    {
        ref readonly Node node = ref nodes[member.Index];
        return new TupleSet(byParent, node.FirstChild, node.ChildCount);
    }

    /// <summary>The children of a hidden member, which navigation gives to its nearest visible ancestor.</summary>
    public TupleSet ChildrenOfHidden(Member hidden)
    {
        Node node = nodes[hidden.Index];
        return Within(node.Parent == 0 ? Roots : Children(new Member(ordinal, node.Parent)), node);
    }

    /// <summary>The members of the same level, or of the same generation in a parent-child level.</summary>
    public TupleSet Peers(Member member) => visibleInTier[nodes[member.Index].Tier];

    public int PositionAmongPeers(Member member) => nodes[member.Index].PeerPosition;

    /// <summary>The place of a visible member among its parent's children.</summary>
    public int PositionAmongSiblings(Member member) => nodes[member.Index].SiblingPosition;

    public int PreorderPosition(Member member) => nodes[member.Index].PreorderPosition;

    /// <summary>The member and all its descendants, in preorder.</summary>
    public TupleSet Subtree(Member member) =>
        new(preorder, nodes[member.Index].PreorderPosition, nodes[member.Index].SubtreeSize);

    public bool IsAncestorOrSelf(Member ancestor, Member member) =>
        ancestor == member
        || (uint)(PreorderPosition(member) - PreorderPosition(ancestor)) < (uint)nodes[ancestor.Index].SubtreeSize;

    /// <summary>The peer that many places after the member, or the null member.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Member Lead(Member member, long distance)
    {
        ref readonly Node node = ref nodes[member.Index];
        ref readonly TupleSet peers = ref visibleInTier[node.Tier];
        long position = node.PeerPosition + distance;
        return (ulong)position < (ulong)peers.Count ? peers.MemberAt((int)position) : member.Null;
    }

    /// <summary>The members of a tier at or below the member.</summary>
    public TupleSet DescendantsInTier(Member member, int tier)
    {
        Node node = nodes[member.Index];
        TupleSet members = visibleInTier[tier];
        if (!isRegular || node.Tier > tier)
        {
            return Within(members, node);
        }

        Node first = node;
        Node last = node;
        while (first.Tier < tier && first.ChildCount > 0)
        {
            first = nodes[byParent[first.FirstChild].Index];
            last = nodes[byParent[last.FirstChild + last.ChildCount - 1].Index];
        }

        return first.Tier == tier
            ? members.Slice(first.PeerPosition, last.PeerPosition - first.PeerPosition + 1)
            : TupleSet.Empty;
    }

    // The part of a set in preorder that lies in a subtree.
    private TupleSet Within(TupleSet members, Node root)
    {
        int from = FirstAtOrAfter(members, root.PreorderPosition);
        return members.Slice(from, FirstAtOrAfter(members, root.PreorderPosition + root.SubtreeSize) - from);
    }

    private int FirstAtOrAfter(TupleSet members, int preorderPosition)
    {
        int low = 0;
        int high = members.Count;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            (low, high) = PreorderPosition(members.MemberAt(middle)) < preorderPosition
                ? (middle + 1, high)
                : (low, middle);
        }

        return low;
    }

    // The extra, empty tier at the end is the null member's.
    private TupleSet[] LinkTiers(MemberTable table, Member[] visible)
    {
        var tiers = new TupleSet[table.Tiers.Length + 1];
        int start = 0;
        foreach ((int tierNumber, Tier tier) in table.Tiers.Index())
        {
            int count = 0;
            for (int index = tier.First; index < tier.First + tier.Count; index++)
            {
                int parent = table.Parents[index];
                nodes[index] = new Node
                {
                    Tier = tierNumber,
                    PeerPosition = count,
                    Parent = table.IsHidden(parent) ? nodes[parent].Parent : parent
                };
                count += table.IsHidden(index) ? 0 : 1;
            }

            tiers[tierNumber] = new TupleSet(visible, start, count);
            start += count;
        }

        tiers[^1] = TupleSet.Empty;
        return tiers;
    }

    // Parents come before their children, so one pass up gives the sizes and one pass down the positions.
    private Member[] NumberInPreorder(MemberTable table, int visibleCount)
    {
        for (int index = table.Length - 1; index > 0; index--)
        {
            nodes[index].SubtreeSize += table.IsHidden(index) ? 0 : 1;
            nodes[table.Parents[index]].SubtreeSize += nodes[index].SubtreeSize;
        }

        var members = new Member[visibleCount];
        int[] nextFree = new int[table.Length];
        for (int index = 1; index < table.Length; index++)
        {
            int position = nodes[index].PreorderPosition = nextFree[index] = nextFree[table.Parents[index]];
            nextFree[table.Parents[index]] += nodes[index].SubtreeSize;
            if (!table.IsHidden(index))
            {
                members[position] = new Member(ordinal, index);
                nextFree[index]++;
            }
        }

        return members;
    }

    private struct Node
    {
        public int Parent;
        public int Tier;
        public int PeerPosition;
        public int SiblingPosition;
        public int FirstChild;
        public int ChildCount;
        public int PreorderPosition;
        public int SubtreeSize;
    }
}
