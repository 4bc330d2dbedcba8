using System.Runtime.CompilerServices;
using MdxCompiler.Model;

namespace MdxCompiler.Storage;

/// <summary>
/// One column and the reducer that folds it. It takes a block of facts at a time, so that one scan can serve reducers
/// of different types.
/// </summary>
internal abstract class Reduction
{
    /// <summary>The values; without a column, every fact has one.</summary>
    public required MeasureColumn? Column { get; init; }

    /// <summary>Whether facts without a value are kept from the reducer.</summary>
    public required bool SkipsEmpties { get; init; }

    /// <summary>1, except for distinct counts, where a cell's value is the sum of that many states.</summary>
    public required long StatesPerCell { get; init; }

    /// <summary>Whether the result can depend on the order of the facts, as a sum of floats does.</summary>
    public bool IsOrdered => Column is FloatColumn;

    public void ReadCodes(int firstRow, Span<long> codes)
    {
        if (Column is null)
        {
            codes.Fill(1);
        }
        else
        {
            Column.ReadCodes(firstRow, codes);
        }
    }

    /// <summary>Folds a block of facts, given their codes.</summary>
    public abstract void Add(in LocatedBlock block, long[] codes);

    /// <summary>Folds consecutive facts straight from the column, which is quicker once it has been jitted.</summary>
    public abstract void Add(in LocatedBlock block, NarrowColumn codes, int firstRow);

    /// <summary>
    /// Merges this reduction's states in some rows of <paramref name="other"/> into those of the first.
    /// </summary>
    public abstract void Merge(Span<long> states, ReadOnlySpan<long> other, StateColumns columns, QueryBudget budget);

    /// <summary>Gives each row of states its value, which is empty if the row has no fact.</summary>
    public abstract void Finish(
        ReadOnlySpan<long> states, StateColumns columns, Span<double> values, QueryBudget budget);

    /// <summary>Gives what one thread runs to take its part in a <see cref="FusedPass{TReducer}"/>.</summary>
    public abstract Func<long[]> Fuse(KeyMap[] maps, int cellCount, QueryBudget budget);
}

internal sealed class Reduction<TReducer>(TReducer reducer) : Reduction
    where TReducer : struct, IReducer
{
    public TReducer Reducer => reducer;

    public override void Add(in LocatedBlock block, long[] codes)
    {
        if (SkipsEmpties)
        {
            new BlockFold<SkippingEmpties<TReducer>>(new(reducer), block, 0).Visit(codes);
        }
        else
        {
            new BlockFold<TReducer>(reducer, block, 0).Visit(codes);
        }
    }

    public override void Add(in LocatedBlock block, NarrowColumn codes, int firstRow)
    {
        if (SkipsEmpties)
        {
            codes.Accept(new BlockFold<SkippingEmpties<TReducer>>(new(reducer), block, firstRow));
        }
        else
        {
            codes.Accept(new BlockFold<TReducer>(reducer, block, firstRow));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Merge(Span<long> states, ReadOnlySpan<long> other, StateColumns columns, QueryBudget budget)
    {
        int step = 0;
        for (int first = columns.First; first < other.Length; first += columns.RowWidth)
        {
            for (int index = first; index < first + columns.Count; index++)
            {
                budget.CheckAt(step++);
                states[index] = states[index] == 0 || other[index] == 0
                    ? states[index] | other[index]
                    : reducer.Merge(states[index], other[index]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Finish(
        ReadOnlySpan<long> states, StateColumns columns, Span<double> values, QueryBudget budget)
    {
        for (int row = 0, first = columns.First; row < values.Length; row++, first += columns.RowWidth)
        {
            budget.CheckAt(row);
            Number total = Number.Empty;
            for (int index = first; index < first + columns.Count; index++)
            {
                total = states[index] == 0 ? total : (total.IsEmpty ? 0 : total.Value) + reducer.Finish(states[index]);
            }

            values[row] = total.Value;
        }
    }

    public override Func<long[]> Fuse(KeyMap[] maps, int cellCount, QueryBudget budget) =>
        new FusedPass<TReducer>(this, maps, cellCount, budget).TakePart;
}
