using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.Sets;

/// <summary>
/// The tuples of a set as one tree: the path to a tuple runs down to its first member, then down the next hierarchy to
/// its second, and so on. Sorting the siblings in this tree and walking it gives every order that keeps the hierarchy.
/// </summary>
internal sealed class Outline
{
    private const int Root = 0;

    private readonly EvaluationContext context;
    private readonly TupleSet set;

    // A node is the node of the tuple's earlier members, written as a member, and a member. Parents are numbered before
    // their children.
    private readonly TupleTable table;
    private readonly List<Node> nodes;
    private readonly ArraySegment<Member> nodeOfTuple;
    private readonly List<Member> missing = [];

    public Outline(EvaluationContext context, TupleSet set)
    {
        this.context = context;
        this.set = set;
        int capacity = set.Count + (set.Count / 4) + 8;
        context.RequireMemory((double)capacity * Unsafe.SizeOf<Node>());
        table = new TupleTable(context, 2, capacity);
        nodes = new List<Node>(capacity);
        nodeOfTuple = context.Scratch.Members(set.Count);
        table.Add([new Member(-1), default]);
        nodes.Add(default);
        for (int index = 0; index < set.Count; index++)
        {
            int node = Root;
            foreach (Member member in set[index])
            {
                node = NodeOf(node, member);
            }

            nodeOfTuple[index] = new Member(node);
        }
    }

    private Span<Node> Nodes => CollectionsMarshal.AsSpan(nodes);

    public static Outline Of(EvaluationContext context, TupleSet set) => new(context, set);

    /// <summary>
    /// Where the sort key must be evaluated: a tuple for each node that has a sibling, ancestors that the set lacks
    /// included. The positions after the node's own keep their current members.
    /// </summary>
    public static TupleSet Rivals(EvaluationContext context, Outline outline)
    {
        var rivals = new SetBuilder(context, outline.set.Arity, outline.set.Count);
        Span<Node> nodes = outline.Nodes;
        for (int node = 1; node < nodes.Length; node++)
        {
            context.Spend(2);
            if (outline.HasSibling(node))
            {
                Span<Member> tuple = rivals.AddUnfilled(1);
                for (int position = tuple.Length - 1, part = node; position >= 0; position--)
                {
                    bool isLater = position > nodes[node].Position;
                    tuple[position] = isLater
                        ? context.Current[outline.set.MemberAt(position).Hierarchy]
                        : nodes[part].Member;
                    part = isLater ? part : outline.table.Tuples[part][0].Id;
                }
            }
        }

        return rivals.ToSet();
    }

    /// <summary>
    /// The place of each tuple when siblings are sorted by the keys of the <see cref="Rivals"/>, and then in their
    /// natural order.
    /// </summary>
    public static SortKeys PlacesBy(EvaluationContext context, Outline outline, SortKeys rivals, bool reversesTies)
    {
        var keys = new SortKeys(context, outline.nodes.Count);
        for (int node = 0, rival = 0; node < keys.Count; node++)
        {
            context.Spend(1);
            keys.Values[node] = node != Root && outline.HasSibling(node) ? rivals.Values[rival++] : 0;
        }

        Span<SortEntry> order = outline.NaturalOrder(reversesTies);
        StableSort.By(context, order, keys);
        return outline.Walk(order, parentsLast: false);
    }

    /// <summary>The place of each tuple when siblings are in their natural order.</summary>
    public SortKeys Places(bool parentsLast) => Walk(NaturalOrder(descending: false), parentsLast);

    private bool HasSibling(int node)
    {
        ref Node own = ref Nodes[node];
        return (own.IsTop ? Nodes[own.Parent].TopCount : Nodes[own.Parent].ChildCount) > 1;
    }

    private int NodeOf(int earlier, Member member)
    {
        int node = -1;
        for (Member above = member; !above.IsNull; above = Lineage.Parent(context, above))
        {
            node = table.IndexOf([new Member(earlier), Lineage.Identity(context, above)]);
            if (node >= 0)
            {
                break;
            }

            missing.Add(above);
        }

        for (int index = missing.Count - 1; index >= 0; index--)
        {
            bool isTop = node < 0;
            int parent = node < 0 ? earlier : node;
            (isTop ? ref Nodes[parent].TopCount : ref Nodes[parent].ChildCount)++;
            table.Add([new Member(earlier), Lineage.Identity(context, missing[index])]);
            nodes.Add(
                new Node
                {
                    Member = missing[index],
                    Parent = parent,
                    IsTop = isTop,
                    Position = (byte)(earlier == Root ? 0 : nodes[earlier].Position + 1)
                });
            node = nodes.Count - 1;
        }

        missing.Clear();
        return node;
    }

    private Span<SortEntry> NaturalOrder(bool descending)
    {
        var keys = new SortKeys(context, nodes.Count);
        var order = new SiblingOrder(context);
        for (int node = 0; node < keys.Count; node++)
        {
            context.Spend(1);
            keys.Values[node] = node == Root ? 0 : SortKeys.Directed(order.KeyOf(nodes[node].Member), descending);
        }

        return StableSort.Of(context, keys);
    }

    // Gives each node a range of places as wide as its subtree, within its parent's, so that no stack is needed.
    private SortKeys Walk(ReadOnlySpan<SortEntry> order, bool parentsLast)
    {
        Span<Node> tree = Nodes;
        Span<PlaceRange> ranges =
            MemoryMarshal.Cast<Member, PlaceRange>(context.Scratch.Members(3 * tree.Length).AsSpan());
        for (int node = 0; node < tree.Length; node++)
        {
            context.Spend(1);
            ranges[node] = new PlaceRange(1, 0, parentsLast ? 0 : 1);
        }

        for (int node = tree.Length - 1; node > Root; node--)
        {
            context.Spend(1);
            ranges[tree[node].Parent].Size += ranges[node].Size;
        }

        // The tuples that go on to the next hierarchy belong to the node itself, so they take its side of the children.
        foreach (bool tops in (ReadOnlySpan<bool>)[!parentsLast, parentsLast])
        {
            foreach ((_, int node) in order)
            {
                context.Spend(1);
                if (node != Root && tree[node].IsTop == tops)
                {
                    ranges[node].Start = ranges[tree[node].Parent].Used;
                    ranges[tree[node].Parent].Used += ranges[node].Size;
                }
            }
        }

        for (int node = 1; node < tree.Length; node++)
        {
            context.Spend(1);
            ranges[node].Start += ranges[tree[node].Parent].Start;
        }

        var places = new SortKeys(context, set.Count);
        for (int index = 0; index < set.Count; index++)
        {
            context.Spend(1);
            (int size, int start, _) = ranges[nodeOfTuple[index].Id];
            places.Values[index] = parentsLast ? start + size - 1 : start;
        }

        return places;
    }

    private record struct PlaceRange(int Size, int Start, int Used);

    private struct Node
    {
        public Member Member;
        public int Parent;
        public int ChildCount;

        /// <summary>How many roots of the next hierarchy hang from this node.</summary>
        public int TopCount;

        /// <summary>The member's position in its tuple.</summary>
        public byte Position;

        /// <summary>Whether the member is a root of its hierarchy.</summary>
        public bool IsTop;
    }
}
