using System.Runtime.CompilerServices;
using MdxCompiler.Storage;

namespace MdxCompiler.Runtime;

/// <summary>The occupied cells of one row of a sparse cuboid, as far as they lie in a loop's domain.</summary>
internal sealed class CuboidLine : SparseLine
{
    private readonly Cuboid cuboid;
    private readonly long origin;
    private readonly int first;
    private readonly int end;

    private CuboidLine(Cuboid cuboid, long origin, int first, int end)
    {
        this.cuboid = cuboid;
        this.origin = origin;
        this.first = first;
        this.end = end;
    }

    public override long Size => end - first;

    /// <summary>The rows that this is one of, where those are of facts.</summary>
    public FactRows? Rows { get; private init; }

    /// <summary>The number of the cell of the domain's first member.</summary>
    public long FirstCell { get; private init; }

    protected override ReadOnlySpan<long> Cells => cuboid.Cells.AsSpan(first, end - first);

    protected override ReadOnlySpan<double> Values => cuboid.Values.AsSpan(first, end - first);

    protected override long Origin => origin;

    public static Shortlist Of(Cuboid cuboid, long firstCell, LoopDomain domain, FactRows? rows = null)
    {
        int first = cuboid.FirstEntryAtOrAfter(firstCell);
        int end = cuboid.FirstEntryAtOrAfter(firstCell + domain.Length);
        return first == end
            ? Nobody
            : new CuboidLine(cuboid, firstCell - domain.First.Id, first, end) { Rows = rows, FirstCell = firstCell };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override int IndexOf(int id) =>
        cuboid.FirstEntryAtOrAfter(id + origin) is var entry && entry < end && cuboid.Cells![entry] == id + origin
            ? entry - first
            : -1;
}
