using System.Diagnostics.CodeAnalysis;
using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>State in a generated class that holds for one slicer context of one run.</summary>
internal interface IRunState
{
    void Reset();
}

/// <summary>Remembers the values of one expression by the current members of the hierarchies that it depends on.</summary>
internal sealed class Memo<T>(EvaluationContext context, int[] hierarchies) : IRunState
{
    // A memo this full is starting afresh: either its keys never repeat, or recent ones matter most.
    private const int MaxEntries = 1 << 18;
    private const int InitialEntries = 4;

    // A pooled context keeps its tables up to this size, so that a warm run does not allocate them again.
    private const int MaxKeptEntries = 1 << 12;

    private int[] buckets = new int[InitialEntries * 2];
    private Member[] keys = new Member[InitialEntries * hierarchies.Length];
    private T[] values = new T[InitialEntries];
    private int count;

    public bool TryGet([MaybeNullWhen(false)] out T value)
    {
        Span<Member> key = stackalloc Member[hierarchies.Length];
        int entry = buckets[FindBucket(CurrentKey(key))] - 1;
        value = entry < 0 ? default : values[entry];
        return entry >= 0;
    }

    public void Set(T value)
    {
        if (count == values.Length)
        {
            Resize(count == MaxEntries ? InitialEntries : count * 2);
        }

        values[count] = value;
        buckets[FindBucket(CurrentKey(KeyAt(count)))] = ++count;
    }

    public void Reset()
    {
        if (count > 0)
        {
            Array.Clear(buckets);
            Array.Clear(values, 0, count);
            count = 0;
        }

        if (values.Length > MaxKeptEntries)
        {
            Resize(InitialEntries);
        }
    }

    private Span<Member> KeyAt(int entry) => keys.AsSpan(entry * hierarchies.Length, hierarchies.Length);

    private Span<Member> CurrentKey(Span<Member> key)
    {
        for (int position = 0; position < key.Length; position++)
        {
            key[position] = context.Current[hierarchies[position]];
        }

        return key;
    }

    private int FindBucket(ReadOnlySpan<Member> key)
    {
        int bucket = (int)(((uint)TupleIndex.Hash(key) * 0x9E37_79B9u) >> 12) & (buckets.Length - 1);
        while (buckets[bucket] != 0 && !TupleIndex.Same(KeyAt(buckets[bucket] - 1), key))
        {
            bucket = (bucket + 1) & (buckets.Length - 1);
        }

        return bucket;
    }

    private void Resize(int entries)
    {
        count = entries > count ? count : 0;
        Array.Resize(ref keys, entries * hierarchies.Length);
        Array.Resize(ref values, entries);
        buckets = new int[entries * 2];
        for (int entry = 0; entry < count; entry++)
        {
            buckets[FindBucket(KeyAt(entry))] = entry + 1;
        }
    }
}
