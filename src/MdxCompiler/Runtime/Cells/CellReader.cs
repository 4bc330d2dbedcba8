using System.Runtime.CompilerServices;
using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>A place in a query that reads cells. Each has a reader of its own, which both tiers share.</summary>
internal sealed class ReadSite(Member? measure, int[] hierarchies)
{
    /// <summary>The measure, where it is known beforehand.</summary>
    public Member? Measure => measure;

    /// <summary>All the hierarchies whose member there can differ from the slicer's.</summary>
    public int[] Hierarchies => hierarchies;
}

/// <summary>
/// Reads the cells of one <see cref="ReadSite"/>. It is an inline cache: while the members stay within the tiers of the
/// last read, a cell costs a range check and a multiplication for each. Other tiers, null members and calculated
/// members all fail that one check, and take the slow path.
/// </summary>
internal sealed class CellReader(EvaluationContext context, ReadSite site) : IRunState
{
    /// <summary>The most coordinates that a read can pass as arguments, and that the indexer takes.</summary>
    public const int MaxDirectCoordinates = 4;

    // Enough for two axes that each show every level of a deep hierarchy, for a few measures.
    private const int MaxViews = 64;

    // The levels of one deep hierarchy.
    private const int MaxViewsPassedOver = 7;

    // A loop over a sparse cuboid comes here for every cell, and must not wait for the JIT's second tier.
    private const MethodImplOptions OutOfLine = MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization;

    private readonly Member[] coordinates = new Member[site.Hierarchies.Length];

    private readonly LineWindow window = new(context);

    // Most recently used first; those from viewCount on are spare.
    private readonly List<CuboidView> views = [];
    private int viewCount;
    private int lastView;

    // The first view again, where it is dense, laid out for the inlined reads.
    private double[] values = [];
    private int origin;
    private DenseEdge first;
    private DenseEdge second;
    private DenseEdge third;
    private DenseEdge fourth;

    public ref readonly Number this[Member a] => ref Number.At(values, origin + first.Offset(a));

    public ref readonly Number this[Member a, Member b]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Number.At(values, origin + first.Offset(a) + second.Offset(b));
    }

    public ref readonly Number this[Member a, Member b, Member c]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Number.At(values, origin + first.Offset(a) + second.Offset(b) + third.Offset(c));
    }

    public ref readonly Number this[Member a, Member b, Member c, Member d]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Number.At(values, origin + first.Offset(a) + second.Offset(b) + third.Offset(c) + fourth.Offset(d));
    }

    /// <summary>Whether the indexer can read the cell at these members.</summary>
    public bool Covers(Member a) => first.Covers(a);

    public bool Covers(Member a, Member b) => first.Covers(a) && second.Covers(b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Covers(Member a, Member b, Member c) => Covers(a, b) && third.Covers(c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Covers(Member a, Member b, Member c, Member d) => Covers(a, b, c) && fourth.Covers(d);

    /// <summary>
    /// Whether the cells of a covered member and of the next few, at one coordinate, lie side by side.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasLanes(int position, Member member) => position switch
    {
        0 => first.HasLanes(member),
        1 => second.HasLanes(member),
        2 => third.HasLanes(member),
        _ => fourth.HasLanes(member),
    };

    // Not inlined: loops have their own copy of the fast path, and inlining these would double the time to compile.
    [MethodImpl(OutOfLine)]
    public Number Read(Member a) => Covers(a) ? this[a] : At(0, a).Read();

    [MethodImpl(OutOfLine)]
    public Number Read(Member a, Member b) => Covers(a, b) ? this[a, b] : At(0, a).At(1, b).Read();

    [MethodImpl(OutOfLine)]
    public Number Read(Member a, Member b, Member c) =>
        Covers(a, b, c) ? this[a, b, c] : At(0, a).At(1, b).At(2, c).Read();

    [MethodImpl(OutOfLine)]
    public Number Read(Member a, Member b, Member c, Member d) =>
        Covers(a, b, c, d) ? this[a, b, c, d] : At(0, a).At(1, b).At(2, c).At(3, d).Read();

    /// <summary>Sets one coordinate for the next read that takes none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CellReader At(int position, Member member)
    {
        coordinates[position] = member;
        return this;
    }

    [MethodImpl(OutOfLine)]
    public Number Read() => FindCell() is >= 0 and long cell ? views[0].Read(cell) : Values.ToNumber(Evaluate());

    [MethodImpl(MethodImplOptions.NoInlining)]
    public CellValue ReadValue() => FindCell() is >= 0 and long cell ? CellValue.Of(views[0].Read(cell)) : Evaluate();

    /// <summary>
    /// Reads a cell, and gives the line through it along one coordinate, for a loop in which only that one changes.
    /// </summary>
    [MethodImpl(OutOfLine)]
    public Number ReadAlong(int position, out CellLine line)
    {
        // Members of mixed levels change views at every few cells, so a view goes to the front only if it stays.
        for (int index = 0; index < viewCount; index++)
        {
            if (views[index].Find(coordinates) is >= 0 and long found)
            {
                CuboidView view = views[index];
                if (index > 0 && (index == lastView || index > MaxViewsPassedOver))
                {
                    MoveToFront(index);
                    index = 0;
                }

                lastView = index;
                return view.ReadAlong(found, position, coordinates[position], window, out line);
            }
        }

        long cell = AddView();
        if (cell < 0)
        {
            // Beside a null member, such as the month before the first, the whole line is empty.
            line = !coordinates[position].IsNull && HasNull() ? CellLine.EmptyThrough(coordinates[position]) : default;
            return Values.ToNumber(Evaluate());
        }

        return views[0].ReadAlong(cell, position, coordinates[position], window, out line);
    }

    [MethodImpl(OutOfLine)]
    public Number ReadAlong(int position, Member a, out CellLine line) => At(0, a).ReadAlong(position, out line);

    // Short loops find a new line every few cells, so the usual numbers of coordinates skip the search of the views.
    [MethodImpl(OutOfLine)]
    public Number ReadAlong(int position, Member a, Member b, out CellLine line) => Covers(a, b)
        ? Along(position == 0 ? first : second, position == 0 ? a : b, first.Offset(a) + second.Offset(b), out line)
        : At(0, a).At(1, b).ReadAlong(position, out line);

    [MethodImpl(OutOfLine)]
    public Number ReadAlong(int position, Member a, Member b, Member c, out CellLine line) => Covers(a, b, c)
        ? Along(
            position switch { 0 => first, 1 => second, _ => third },
            position switch { 0 => a, 1 => b, _ => c },
            first.Offset(a) + second.Offset(b) + third.Offset(c),
            out line)
        : At(0, a).At(1, b).At(2, c).ReadAlong(position, out line);

    public void Reset()
    {
        for (; viewCount > 0; viewCount--)
        {
            views[viewCount - 1].Cuboid = Storage.Cuboid.Empty;
        }

        values = [];
        first = default;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Number Along(DenseEdge edge, Member member, int offset, out CellLine line)
    {
        line = edge.Line(values, origin + offset - edge.Offset(member));
        return values[origin + offset];
    }

    // Brings the view that covers the coordinates to the front, and returns their cell in it; -1 where there is none.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long FindCell() => viewCount > 0 && views[0].Find(coordinates) is >= 0 and long cell ? cell : FindView();

    private long FindView()
    {
        for (int index = 1; index < viewCount; index++)
        {
            if (views[index].Find(coordinates) is >= 0 and long cell)
            {
                MoveToFront(index);
                return cell;
            }
        }

        return AddView();
    }

    private long AddView() => MayBeStored() && TryAddView() ? views[0].Find(coordinates) : -1;

    // Rules out most failures of TryAddView cheaply. A calculated member is stored only in the sense that it may be a
    // filter.
    private bool MayBeStored()
    {
        foreach (Member member in coordinates)
        {
            if (member.IsNull || (member.IsCalculated && context.SelectionOf(member) is null))
            {
                return false;
            }
        }

        return true;
    }

    private bool HasNull()
    {
        foreach (Member member in coordinates)
        {
            if (member.IsNull)
            {
                return true;
            }
        }

        return false;
    }

    private bool TryAddView()
    {
        int index = Math.Min(viewCount, MaxViews - 1);
        if (index == views.Count)
        {
            views.Add(new CuboidView(coordinates.Length));
        }

        Span<Member> saved = stackalloc Member[coordinates.Length + 1];
        MakeCurrent(saved);
        bool isLocated = context.Locator.TryLocate(site.Hierarchies, HierarchySet.None, views[index]);
        context.SetCurrent(saved);
        if (isLocated)
        {
            viewCount = index + 1;
            MoveToFront(index);
        }

        return isLocated;
    }

    private CellValue Evaluate()
    {
        if (HasNull())
        {
            return default;
        }

        Span<Member> saved = stackalloc Member[coordinates.Length + 1];
        MakeCurrent(saved);
        CellValue value = context.Aggregates.Resolve(context.Current) ? ReadAgain() : context.Dispatcher.Evaluate();
        context.SetCurrent(saved);
        return value;
    }

    // Evaluating an aggregate's set may have come back to this reader.
    private CellValue ReadAgain()
    {
        for (int position = 0; position < coordinates.Length; position++)
        {
            coordinates[position] = context.Current[site.Hierarchies[position]];
        }

        return ReadValue();
    }

    private void MakeCurrent(Span<Member> saved)
    {
        Member[] current = context.Current;
        saved[^1] = current[0];
        for (int position = 0; position < coordinates.Length; position++)
        {
            saved[position] = current[site.Hierarchies[position]];
            current[site.Hierarchies[position]] = coordinates[position];
        }

        current[0] = site.Measure ?? current[0];
    }

    private void MoveToFront(int index)
    {
        CuboidView view = views[index];
        for (; index > 0; index--)
        {
            views[index] = views[index - 1];
        }

        views[0] = view;
        values = view.Cuboid.Values;
        origin = (int)view.Origin;
        first = EdgeAt(0);
        second = EdgeAt(1);
        third = EdgeAt(2);
        fourth = EdgeAt(3);

        DenseEdge EdgeAt(int position) =>
            view.Cuboid.Cells is null && position < view.Edges.Length ? new DenseEdge(view.Edges[position]) : default;
    }

    private readonly struct DenseEdge(Edge edge)
    {
        private readonly int firstId = edge.FirstId;
        private readonly uint count = (uint)edge.Count;
        private readonly int stride = (int)edge.Stride;

        public bool Covers(Member member) => (uint)(member.Id - firstId) < count;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool HasLanes(Member member) => stride == 1 && member.Id - firstId <= (int)count - Lanes.Count;

        public int Offset(Member member) => (member.Id - firstId) * stride;

        public CellLine Line(double[] values, int origin) => new(values, origin, firstId, (int)count, stride);
    }
}
