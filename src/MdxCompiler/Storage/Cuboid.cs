using System.Numerics;
using System.Runtime.CompilerServices;
using MdxCompiler.Model;

namespace MdxCompiler.Storage;

/// <summary>
/// One measure at one combination of grains. Immutable. A cell's number is the sum, over the grains, of its member's
/// place in the tier times the grain's stride. A dense cuboid has a value for every number; a sparse one lists those in
/// use.
/// </summary>
internal sealed class Cuboid
{
    /// <summary>
    /// What an entry of a large sparse cuboid takes: its number, its value and a place in the directory.
    /// </summary>
    public const int SparseEntryBytes = 20;

    // Up to this many entries, the directory is four times as fine: a search then seldom has a choice to mispredict.
    private const int MaxEntriesForFineDirectory = 1 << 18;

    // The first entry at or after each multiple of 2^shift, which narrows a search to a few neighbouring entries.
    private readonly int[] directory = [];
    private readonly int shift;

    public Cuboid(double[] denseValues) => Values = denseValues;

    /// <param name="cells">The occupied cells' numbers, ascending.</param>
    /// <param name="values">Their values.</param>
    /// <param name="budget">The budget of the query that needs the cuboid.</param>
    public Cuboid(long[] cells, double[] values, QueryBudget budget)
    {
        Cells = cells;
        Values = values;
        long last = cells.Length == 0 ? 0 : cells[^1];
        int bucketBits = BitOperations.Log2((uint)cells.Length) + (cells.Length > MaxEntriesForFineDirectory ? 0 : 2);
        shift = Math.Max(0, BitOperations.Log2((ulong)last) - bucketBits);
        directory = DirectoryOf(cells, shift, (int)(last >> shift) + 2, budget);
    }

    private Cuboid(Cuboid layout, double[] values)
    {
        Cells = layout.Cells;
        directory = layout.directory;
        shift = layout.shift;
        Values = values;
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

    /// <summary>
    /// Whether a dense array is the better form: it is small outright, or not much larger than the facts.
    /// </summary>
    public static bool ShouldBeDense(long cells, long facts) => cells <= Math.Clamp(facts * 4, 1 << 20, 1 << 23);

    /// <summary>The same cells with other values, one for each entry.</summary>
    public Cuboid WithValues(double[] values) => new(this, values);

    /// <summary>The same cells with other values, each made from the old one and its entry.</summary>
    public Cuboid Map(Func<double, int, double> change, QueryBudget budget)
    {
        double[] values = GC.AllocateUninitializedArray<double>(Values.Length);
        for (int entry = 0; entry < values.Length; entry++)
        {
            budget.CheckAt(entry);
            values[entry] = change(Values[entry], entry);
        }

        return WithValues(values);
    }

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

        int low = directory[bucket];
        int high = directory[bucket + 1];
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            (low, high) = cells[middle] < cell ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] DirectoryOf(long[] cells, int shift, int length, QueryBudget budget)
    {
        int[] directory = budget.NewArray<int>(length);
        for (int entry = 0; entry < cells.Length; entry++)
        {
            budget.CheckAt(entry);
            directory[(cells[entry] >> shift) + 1]++;
        }

        for (int bucket = 1; bucket < directory.Length; bucket++)
        {
            budget.CheckAt(bucket);
            directory[bucket] += directory[bucket - 1];
        }

        return directory;
    }
}
