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
    public Cuboid Cuboid { get; set; } = Cuboid.Empty;

    /// <summary>The number of the cell of every edge's first member.</summary>
    public long Origin { get; set; }

    public Edge[] Edges { get; } = new Edge[edgeCount];

    /// <summary>The number of the cell at these members, or -1 where the view does not cover them.</summary>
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
}

/// <summary>A row of a dense cuboid along one hierarchy: what a loop reads from. The default covers nothing.</summary>
internal readonly struct CellLine(double[] values, int origin, int firstId, int count, int stride)
{
    public Number this[Member member] => values[origin + ((member.Id - firstId) * stride)];

    public bool Covers(Member member) => (uint)(member.Id - firstId) < (uint)count;
}
