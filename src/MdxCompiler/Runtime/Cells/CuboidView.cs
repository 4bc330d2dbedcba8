using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MdxCompiler.Model;
using MdxCompiler.Storage;

namespace MdxCompiler.Runtime;

/// <summary>The run of members that a view covers in one hierarchy, and how far apart their cells are.</summary>
internal readonly record struct Edge(int FirstId, int Count, long Stride)
{
    public static Edge Only(Member member) => new(member.Id, 1, 0);
}

/// <summary>A window on a cuboid, in which some hierarchies vary within a tier each and the others are fixed.</summary>
internal sealed class CuboidView(int edgeCount)
{
    // Where the last search of a sparse cuboid ended. Loops go in the order of the cells, so the next is mostly near.
    private int lastEntry;

    public Cuboid Cuboid { get; set; } = Cuboid.Empty;

    /// <summary>The number of the cell of every edge's first member.</summary>
    public long Origin { get; set; }

    public Edge[] Edges { get; } = new Edge[edgeCount];

    /// <summary>The number of the cell at these members, or -1 where the view does not cover them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Find(Member[] coordinates)
    {
        long cell = Origin;
        Edge[] edges = Edges;
        for (int position = 0; position < edges.Length; position++)
        {
            int offset = coordinates[position].Id - edges[position].FirstId;
            if ((uint)offset >= (uint)edges[position].Count)
            {
                return -1;
            }

            cell += offset * edges[position].Stride;
        }

        return cell;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Number Read(long cell) =>
        Cuboid.Cells is not { } cells ? Cuboid.Values[cell]
        : FirstEntryAtOrAfter(cells, cell) is var entry && entry < cells.Length && cells[entry] == cell
            ? Cuboid.Values[entry]
        : Number.Empty;

    /// <summary>
    /// Reads a cell, whose member on one edge is given, and gives the line through it along that edge.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Number ReadAlong(long cell, int position, Member member, LineWindow window, out CellLine line)
    {
        Edge edge = Edges[position];
        int offset = member.Id - edge.FirstId;
        if (Cuboid.Cells is not { } cells)
        {
            line = new CellLine(
                Cuboid.Values, (int)(cell - (offset * edge.Stride)), edge.FirstId, edge.Count, (int)edge.Stride);
            return Cuboid.Values[cell];
        }

        int entry = FirstEntryAtOrAfter(cells, cell);
        if (edge.Stride == 1 && window.TryFill(Cuboid, entry, cell, edge.Count - offset, member, out line))
        {
            return line[member];
        }

        // Otherwise the line is the gap up to the next occupied cell, so a loop crosses emptiness at full speed.
        bool isOccupied = entry < cells.Length && cells[entry] == cell;
        int skipped = isOccupied ? 1 : 0;
        long gap = edge.Stride != 1
            ? 0
            : Math.Min(
                edge.Count - offset, entry + skipped < cells.Length ? cells[entry + skipped] - cell : long.MaxValue);
        line = CellLine.Gap(member.Id + skipped, (int)Math.Max(0, gap - skipped));
        return isOccupied ? Cuboid.Values[entry] : Number.Empty;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FirstEntryAtOrAfter(long[] cells, long cell)
    {
        int next = lastEntry + 1;
        if ((uint)next >= (uint)cells.Length || cell < cells[lastEntry] || cell > cells[next])
        {
            int found = Cuboid.FirstEntryAtOrAfter(cell);
            lastEntry = found > 0 && (found == cells.Length || cells[found] != cell) ? found - 1 : found;
            return found;
        }

        int entry = cell == cells[lastEntry] ? lastEntry : next;
        lastEntry = cell == cells[next] ? next : lastEntry;
        return entry;
    }
}

/// <summary>A run of cells along one hierarchy: what a loop reads from. The default covers nothing.</summary>
internal readonly struct CellLine(double[] values, int origin, int firstId, int count, int stride)
{
    // The cells of every gap, which is the only line of several cells whose stride is 0.
    private static readonly double[] Empties = [.. Enumerable.Repeat(Number.Empty.Value, Lanes.Count)];

    public ref readonly Number this[Member member]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Number.At(values, origin + ((member.Id - firstId) * stride));
    }

    public Lanes this[LaneMembers members]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            new(
                Vector256.Create(
                    this[members.A].Value, this[members.B].Value, this[members.C].Value, this[members.D].Value));
    }

    public static CellLine Gap(int firstId, int count) => new(Empties, 0, firstId, count, 0);

    public static CellLine EmptyThrough(Member member) => Gap(member.Null.Id, Member.FirstCalculatedIndex);

    public bool Covers(Member member) => (uint)(member.Id - firstId) < (uint)count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Covers(LaneMembers members) =>
        Covers(members.A) && Covers(members.B) && Covers(members.C) && Covers(members.D);

    /// <summary>Whether the cells of a covered member and of the next few lie side by side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasLanes(Member member) => stride <= 1 && member.Id - firstId <= count - Lanes.Count;
}
