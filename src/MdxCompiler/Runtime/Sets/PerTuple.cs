using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>
/// The value of an expression for each tuple of a set, in order. A function that takes one of these after a set
/// gets the loop compiled for it; where the argument is left out, the expression is the current cell.
/// The values may be shared with other calls, so a function that sorts them must copy them first.
/// </summary>
internal readonly struct PerTuple<T>(ArraySegment<T> values)
{
    public int Count => values.Count;

    public ReadOnlySpan<T> Values => values;

    public T this[int index] => values[index];

    public Span<T> Slice(int index, int count) => new(values.Array, values.Offset + index, count);

    public void Set(int index, T value) => values.Array![values.Offset + index] = value;
}

/// <summary>The seeds and steps of the loops that fill a <see cref="PerTuple{T}"/>.</summary>
[Lanewise(typeof(LaneOperations))]
internal static class PerTuple
{
    public static PerTuple<Number> Numbers(EvaluationContext context, TupleSet set) =>
        new(context.Scratch.Numbers(set.Count));

    public static PerTuple<T> Of<T>(TupleSet set) => new(new T[set.Count]);

    public static PerTuple<T> Put<T>(PerTuple<T> list, int index, T value)
    {
        list.Set(index, value);
        return list;
    }
}
