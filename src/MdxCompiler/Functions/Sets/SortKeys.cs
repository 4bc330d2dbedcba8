using System.Runtime.InteropServices;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.Sets;

/// <summary>
/// For each position of a list, an integer that sorts as its value does. Values of every type are sorted through these.
/// </summary>
internal readonly struct SortKeys(EvaluationContext context, int count)
{
    private readonly ArraySegment<Number> memory = context.Scratch.Numbers(count);

    public int Count => memory.Count;

    public Span<long> Values => MemoryMarshal.Cast<Number, long>(memory.AsSpan());

    public static SortKeys OfNumbers(EvaluationContext context, PerTuple<Number> values, bool descending)
    {
        var keys = new SortKeys(context, values.Count);
        Span<long> target = keys.Values;
        ReadOnlySpan<Number> numbers = values.Values;
        for (int position = 0; position < target.Length; position++)
        {
            context.Spend(1);
            target[position] = Directed(NumberOrder.KeyOf(numbers[position]), descending);
        }

        return keys;
    }

    /// <summary>Empty comes first, and texts compare without regard to letter case.</summary>
    public static SortKeys OfValues(EvaluationContext context, PerTuple<CellValue> values, bool descending)
    {
        var order = new ValueOrder(context, values);
        Span<SortEntry> entries = Sorted(context, values);
        var keys = new SortKeys(context, values.Count);
        Span<long> target = keys.Values;
        for (int place = 0, rank = 0; place < entries.Length; place++)
        {
            context.Spend(1);
            rank += place > 0 && order.Precedes(entries[place - 1], entries[place]) ? 1 : 0;
            target[entries[place].Position] = Directed(rank, descending);
        }

        return keys;
    }

    /// <summary>The positions of the values in ascending order.</summary>
    public static Span<SortEntry> Sorted(EvaluationContext context, PerTuple<CellValue> values)
    {
        Span<SortEntry> entries = StableSort.Start(context, values.Count);
        foreach (ref SortEntry entry in entries)
        {
            context.Spend(4);
            entry.Key = ValueOrder.Abbreviate(values[entry.Position]);
        }

        StableSort.Sort(context, entries, new ValueOrder(context, values));
        return entries;
    }

    public static bool Precedes(EvaluationContext context, CellValue left, CellValue right) =>
        left.Kind != right.Kind ? left.Kind < right.Kind : ValueOrder.Compare(context, left, right) < 0;

    /// <summary>Keys from <see cref="OfValues"/>, with those of calculated members moved past all the others.</summary>
    public static SortKeys WithCalculatedLast(
        EvaluationContext context, SortKeys ranks, PerTuple<Member> members, bool descending)
    {
        var keys = new SortKeys(context, ranks.Count);
        for (int position = 0; position < keys.Count; position++)
        {
            context.Spend(1);
            keys.Values[position] = ranks.Values[position]
                + Directed(Lineage.Identity(context, members[position]).IsCalculated ? ranks.Count : 0, descending);
        }

        return keys;
    }

    public static long Directed(long key, bool descending) => descending ? ~key : key;

    // The key of an entry settles most comparisons; the values themselves are looked at only where the keys tie.
    private readonly struct ValueOrder(EvaluationContext context, PerTuple<CellValue> values) : IEntryOrder
    {
        private const int KindShift = 60;
        private const int LettersInKey = 7;
        private const int LastAbbreviatedLetter = 0xFF;

        public static long Abbreviate(CellValue value) => ((long)value.Kind << KindShift) | value.Kind switch
        {
            CellValueKind.Text => Abbreviate(value.Text!),
            _ => (long)((ulong)(ExactKey(value) ^ long.MinValue) >> (64 - KindShift)),
        };

        public bool Precedes(SortEntry left, SortEntry right) => left.Key != right.Key
            ? left.Key < right.Key
            : Compare(context, values[left.Position], values[right.Position]) < 0;

        private static long Abbreviate(string text)
        {
            long key = 0;
            for (int index = 0, letter = 0; index < LettersInKey; index++)
            {
                letter = letter == LastAbbreviatedLetter ? letter
                    : index < text.Length ? Math.Min((int)Fold(text[index]), LastAbbreviatedLetter)
                    : 0;
                key = (key << 8) | (uint)letter;
            }

            return key;
        }

        private static long ExactKey(CellValue value) =>
            value.Number is double number
                ? NumberOrder.KeyOf(number)
                : value.Date?.Ticks ?? (value.Logical == true ? 1 : 0);

        // Lower case, so that an underscore or a bracket comes before every letter.
        private static char Fold(char letter) => char.ToLowerInvariant(char.ToUpperInvariant(letter));

        public static int Compare(EvaluationContext context, CellValue left, CellValue right)
        {
            if (left.Text is not string first || right.Text is not string second)
            {
                return ExactKey(left).CompareTo(ExactKey(right));
            }

            int index = first.AsSpan().CommonPrefixLength(second);
            while (index < first.Length && index < second.Length && Fold(first[index]) == Fold(second[index]))
            {
                index++;
            }

            context.Spend(index / 8);
            return index < first.Length && index < second.Length
                ? Fold(first[index]) - Fold(second[index])
                : first.Length - second.Length;
        }
    }
}
