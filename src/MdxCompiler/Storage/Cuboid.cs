using System.Numerics;
using MdxCompiler.Model;

namespace MdxCompiler.Storage;

/// <summary>
/// One measure at one combination of grains. Immutable. A cell's number is the sum, over the grains, of its member's
/// place in the tier times the grain's stride. A dense cuboid has a value for every number; a sparse one lists those in use.
/// </summary>
internal sealed class Cuboid
{
    // The first entry at or after each multiple of 2^shift, which narrows a search to a few neighbouring entries.
    private readonly int[] directory = [];
    private readonly int shift;

    public Cuboid(double[] denseValues) => Values = denseValues;

    /// <param name="cells">The occupied cells' numbers, ascending.</param>
    /// <param name="values">Their values.</param>
    public Cuboid(long[] cells, double[] values)
    {
        (Cells, Values) = (cells, values);
        long last = cells.Length == 0 ? 0 : cells[^1];
        shift = Math.Max(0, BitOperations.Log2((ulong)last) - BitOperations.Log2((uint)cells.Length));
        directory = new int[(last >> shift) + 2];
        foreach (long cell in cells)
        {
            directory[(cell >> shift) + 1]++;
        }

        for (int bucket = 1; bucket < directory.Length; bucket++)
        {
            directory[bucket] += directory[bucket - 1];
        }
    }

    /// <summary>A dense cuboid of one empty cell.</summary>
    public static Cuboid Empty { get; } = new([Number.Empty.Value]);

    /// <summary>The number of the cell that each entry of <see cref="Values"/> is for; null when dense.</summary>
    public long[]? Cells { get; }

    public double[] Values { get; }

    public long Bytes => 256 + (Values.LongLength * (Cells is null ? 8 : 16)) + (directory.LongLength * 4);

    public Number this[long cell]
    {
        get
        {
            if (Cells is not { } cells)
            {
                return Values[cell];
            }

            int entry = FirstEntryAtOrAfter(cell);
            return (uint)entry < (uint)cells.Length && cells[entry] == cell ? Values[entry] : Number.Empty;
        }
    }

    /// <summary>Whether a dense array is the better form: it is small outright, or not much larger than the facts.</summary>
    public static bool ShouldBeDense(long cells, long facts) => cells <= Math.Clamp(facts * 4, 1 << 20, 1 << 23);

    public long CellAt(int entry) => Cells is null ? entry : Cells[entry];

    public int FirstEntryAtOrAfter(long cell)
    {
        if (Cells is not { } cells)
        {
            return (int)cell;
        }

        long bucket = cell >> shift;
        if (bucket + 1 >= directory.Length)
        {
            return cells.Length;
        }

        (int low, int high) = (directory[bucket], directory[bucket + 1]);
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            (low, high) = cells[middle] < cell ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
