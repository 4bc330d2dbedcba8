using System.Diagnostics.CodeAnalysis;
using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>A bounded hash table whose keys are tuples of one length. Clearing it keeps its arrays, so a warm run allocates nothing.</summary>
internal sealed class MemoTable<T>(int keyLength)
{
    // A table this full starts afresh: either its keys never repeat, or recent ones matter most.
    private const int MaxEntries = 1 << 18;
    private const int InitialEntries = 4;

    // What a pooled context may hold on to between runs.
    private const int MaxKeptEntries = 1 << 12;

    private int[] buckets = new int[InitialEntries * 2];
    private Member[] keys = new Member[InitialEntries * keyLength];
    private T[] values = new T[InitialEntries];
    private int count;

    public bool IsEmpty => count == 0;

    public bool TryGet(ReadOnlySpan<Member> key, [MaybeNullWhen(false)] out T value)
    {
        int entry = buckets[FindBucket(key)] - 1;
        value = entry < 0 ? default : values[entry];
        return entry >= 0;
    }

    public void Set(ReadOnlySpan<Member> key, T value)
    {
        if (count == values.Length)
        {
            Resize(count == MaxEntries ? InitialEntries : count * 2);
        }

        key.CopyTo(KeyAt(count));
        values[count] = value;
        buckets[FindBucket(key)] = ++count;
    }

    public void Clear()
    {
        if (values.Length > MaxKeptEntries)
        {
            count = values.Length;
            Resize(InitialEntries);
        }
        else if (count > 0)
        {
            Array.Clear(buckets);
            Array.Clear(values, 0, count);
            count = 0;
        }
    }

    private Span<Member> KeyAt(int entry) => keys.AsSpan(entry * keyLength, keyLength);

    private int FindBucket(ReadOnlySpan<Member> key)
    {
        int bucket = (int)(((uint)TupleIndex.Hash(key) * 0x9E37_79B9u) >> 12) & (buckets.Length - 1);
        while (buckets[bucket] != 0 && !TupleIndex.Same(KeyAt(buckets[bucket] - 1), key))
        {
            bucket = (bucket + 1) & (buckets.Length - 1);
        }

        return bucket;
    }

    // Shrinking drops every entry.
    private void Resize(int entries)
    {
        (count, values) = entries > count ? (count, values) : (0, []);
        Array.Resize(ref keys, entries * keyLength);
        Array.Resize(ref values, entries);
        buckets = new int[entries * 2];
        for (int entry = 0; entry < count; entry++)
        {
            buckets[FindBucket(KeyAt(entry))] = entry + 1;
        }
    }
}
