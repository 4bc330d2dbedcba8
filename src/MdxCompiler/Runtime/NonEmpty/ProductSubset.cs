using System.Runtime.InteropServices;
using MdxCompiler.Model;
using MdxCompiler.Storage;

namespace MdxCompiler.Runtime;

/// <summary>
/// Gathers tuples of a cross product in any order, and gives them back in the product's, each once. A tuple is held as
/// its place: its positions in the factors, side by side in the bits of one number.
/// </summary>
internal sealed class ProductSubset
{
    private const int MaxBits = 62;

    private readonly EvaluationContext context;
    private readonly TupleSet[] factors;

    // For each factor, the bits taken by it and by those after it.
    private readonly int[] bitsFrom;
    private ArraySegment<Number> memory;

    public ProductSubset(EvaluationContext context, TupleSet[] factors)
    {
        this.context = context;
        this.factors = factors;
        bitsFrom = new int[factors.Length + 1];
        memory = context.Scratch.Numbers(256);
        for (int factor = factors.Length - 1; factor >= 0; factor--)
        {
            bitsFrom[factor] = bitsFrom[factor + 1] + CellSort.BitsFor(factors[factor].Count);
        }
    }

    /// <summary>How many places have been added, with repeats.</summary>
    public int Count { get; private set; }

    public static bool CanNumber(TupleSet[] factors) =>
        factors.Sum(factor => CellSort.BitsFor(factor.Count)) <= MaxBits;

    /// <summary>One factor's part of a place.</summary>
    public long PlaceOf(int factor, int position) => (long)position << bitsFrom[factor + 1];

    public void Add(long place)
    {
        if (Count == memory.Count)
        {
            Grow();
        }

        context.Spend(1);
        memory[Count++] = BitConverter.Int64BitsToDouble(place);
    }

    /// <summary>Adds the first tuples of the product, which must have that many.</summary>
    public void AddFirst(int count)
    {
        for (int index = 0; index < count; index++)
        {
            long place = 0;
            for (int factor = factors.Length - 1, rest = index; factor >= 0; rest /= factors[factor--].Count)
            {
                place |= PlaceOf(factor, rest % factors[factor].Count);
            }

            Add(place);
        }
    }

    /// <summary>The position in one factor of the tuple at a place.</summary>
    public int PositionIn(long place, int factor) =>
        (int)((place & ((1L << bitsFrom[factor]) - 1)) >> bitsFrom[factor + 1]);

    public long[] Places() => MemoryMarshal.Cast<Place, long>(InOrder()).ToArray();

    /// <summary>These tuples with every tuple of the other factors of a larger product.</summary>
    /// <param name="all">The larger product's factors.</param>
    /// <param name="own">Which of those this one's are.</param>
    public ProductSubset CrossedWithRestOf(TupleSet[] all, int[] own)
    {
        var larger = new ProductSubset(context, all);
        int[] rest = [.. Enumerable.Range(0, all.Length).Except(own)];
        long[] places = Places();
        double count = rest.Aggregate((double)places.Length, (tuples, factor) => tuples * all[factor].Count);
        QueryBudget.Require("CrossJoin result", count, nameof(MdxLimits.MaxSetSize), context.Limits.MaxSetSize);
        foreach (long place in places)
        {
            long moved = 0;
            for (int factor = 0; factor < own.Length; factor++)
            {
                moved |= larger.PlaceOf(own[factor], PositionIn(place, factor));
            }

            larger.AddWithAllOf(rest, moved);
        }

        return larger;
    }

    public TupleSet ToSet()
    {
        Span<Place> places = InOrder();
        int arity = factors.Sum(factor => factor.Arity);
        var result = new SetBuilder(context, arity, places.Length);
        Span<Member> target = result.AddUnfilled(places.Length);
        for (int factor = 0, column = 0; factor < factors.Length; factor++)
        {
            int shift = bitsFrom[factor + 1];
            long mask = (1L << bitsFrom[factor]) - 1;
            for (int position = 0, width = factors[factor].Arity; position < width; position++, column++)
            {
                ReadOnlySpan<Member> source = factors[factor].Members[position..];
                for (int index = 0; index < places.Length; index++)
                {
                    context.Settings.Budget.CheckAt(index);
                    target[(index * arity) + column] = source[(int)((places[index].Cell & mask) >> shift) * width];
                }
            }
        }

        return result.ToSet();
    }

    private static Span<Place> AsPlaces(ArraySegment<Number> numbers) =>
        MemoryMarshal.Cast<Number, Place>(numbers.AsSpan());

    private static Span<Place> Distinct(Span<Place> sorted)
    {
        int count = 0;
        long previous = -1;
        foreach (Place place in sorted)
        {
            sorted[count] = place;
            count += place.Cell == previous ? 0 : 1;
            previous = place.Cell;
        }

        return sorted[..count];
    }

    private void AddWithAllOf(ReadOnlySpan<int> open, long place)
    {
        if (open.IsEmpty)
        {
            Add(place);
            return;
        }

        for (int position = 0; position < factors[open[0]].Count; position++)
        {
            AddWithAllOf(open[1..], place | PlaceOf(open[0], position));
        }
    }

    private Span<Place> InOrder()
    {
        Span<Place> places = AsPlaces(memory)[..Count];
        int ascending = 1;
        while (ascending < places.Length && places[ascending - 1].Cell < places[ascending].Cell)
        {
            ascending++;
        }

        return ascending >= places.Length
            ? places
            : Distinct(CellSort.Sort(places, AsPlaces(Allocate(Count)), bitsFrom[0], context.Settings.Budget));
    }

    private ArraySegment<Number> Allocate(long count)
    {
        QueryBudget.Require("a set", count, nameof(MdxLimits.MaxSetSize), Array.MaxLength);
        context.RequireMemory((double)count * sizeof(long));
        return context.Scratch.Numbers((int)count);
    }

    private void Grow()
    {
        ArraySegment<Number> larger = Allocate(2L * Count);
        context.Settings.Budget.Copy<Number>(memory, larger);
        memory = larger;
    }

    private readonly record struct Place(long Cell) : INumberedCell;
}
