using System.Diagnostics.CodeAnalysis;
using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>
/// A bounded map from tuples to values. Clearing it keeps its arrays, so a warm run allocates nothing.
/// </summary>
internal sealed class MemoTable<T>(int keyLength)
{
    /// <summary>A table this full starts afresh: either its keys never repeat, or recent ones matter most.</summary>
    public const int MaxEntries = 1 << 18;

    // What a pooled context may hold on to between runs.
    private const int MaxKeptEntries = 1 << 12;

    private TupleTable keys = TupleTable.OnHeap(keyLength);
    private T[] values = [];

    public bool IsEmpty => keys.Count == 0;

    public bool TryGet(ReadOnlySpan<Member> key, [MaybeNullWhen(false)] out T value)
    {
        int entry = keys.IndexOf(key);
        value = entry < 0 ? default : values[entry];
        return entry >= 0;
    }

    public void Set(ReadOnlySpan<Member> key, T value)
    {
        if (keys.Count == MaxEntries)
        {
            Clear();
        }

        int entry = keys.Add(key) ? keys.Count - 1 : keys.IndexOf(key);
        if (entry == values.Length)
        {
            Array.Resize(ref values, keys.Capacity);
        }

        values[entry] = value;
    }

    public void Clear()
    {
        if (keys.Capacity > MaxKeptEntries)
        {
            keys = TupleTable.OnHeap(keyLength);
            values = [];
        }
        else if (!IsEmpty)
        {
            Array.Clear(values, 0, keys.Count);
            keys.Clear();
        }
    }
}
