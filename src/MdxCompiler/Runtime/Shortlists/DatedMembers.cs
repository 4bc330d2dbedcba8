using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MdxCompiler.Model;
using MdxCompiler.Storage;

namespace MdxCompiler.Runtime;

/// <summary>
/// The members whose date property lies in a range. They are a slice of the members in order of date, once a query has
/// asked often enough to repay sorting them; until then the column is scanned.
/// </summary>
internal sealed class DatedMembers : Shortlist
{
    private const int MembersInWord = 64;

    // Listing a member from the order costs as much as scanning this many.
    private const int ScanAdvantage = 16;

    // A shorter line is sieved in no time.
    private const int MinLineToOrder = 32;

    private readonly LoopDomain domain;
    private readonly MemberProperty<Moment> column;
    private readonly DateRange range;
    private readonly (Cuboid Order, int First, int End)? places;

    private DatedMembers(EvaluationContext context, LoopDomain domain, MemberProperty<Moment> column, DateRange range)
    {
        this.domain = domain;
        this.column = column;
        this.range = range;
        places = domain.OrderOf(context, column).Find(range);
    }

    public override long Size => places is var (_, first, end) ? end - first : domain.Length;

    public override bool MayBeFarShorter => true;

    private ReadOnlySpan<Moment> Dates => column.From(domain.First.Index)[..domain.Length];

    [NeverFails]
    public static Shortlist? Of(
        EvaluationContext context, LoopDomain domain, MemberProperty<Moment> column, DateRange range) =>
        domain.IsCoveredBy(column) ? new DatedMembers(context, domain, column, range) : null;

    /// <summary>Lists the domain's members that pass all the tests of dates among some shortlists.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Scan(EvaluationContext context, LoopDomain domain, ReadOnlySpan<Shortlist?> parts, Span<int> ids)
    {
        int count = 0;
        for (int offset = 0; offset < domain.Length; offset += MembersInWord)
        {
            context.Spend(4);
            int length = Math.Min(MembersInWord, domain.Length - offset);
            ulong passing = ulong.MaxValue >> (MembersInWord - length);
            foreach (Shortlist? part in parts)
            {
                if (passing != 0 && part is DatedMembers test)
                {
                    passing &= Passing(test.Dates.Slice(offset, length), test.range);
                }
            }

            for (; passing != 0; passing &= passing - 1)
            {
                ids[count++] = domain.First.Id + offset + BitOperations.TrailingZeroCount(passing);
            }
        }

        return count;
    }

    /// <summary>Those of a line's members that are in the range, where the line's rows are at hand by date.</summary>
    public Shortlist? Among(SparseLine line)
    {
        if (line.Size < MinLineToOrder
            || (places is not null && Size * 2 > domain.Length)
            || line.Rows?.InOrderOf(column, range) is not var (dated, first, end))
        {
            return null;
        }

        long row = line.FirstCell / line.Rows.Length * line.Rows.Length;
        int firstEntry = dated.FirstEntryAtOrAfter(row + first);
        int endEntry = SortedCells.Seek(dated, firstEntry, row + end);
        return new Slice(domain, dated, firstEntry, endEntry);
    }

    public override int List(EvaluationContext context, Span<int> ids) =>
        places is var (order, first, end) && (long)(end - first) * ScanAdvantage < domain.Length
            ? new Slice(domain, order, first, end).List(context, ids)
            : Scan(context, domain, [this], ids);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Sieve(Span<int> ids)
    {
        ReadOnlySpan<Moment> dates = Dates;
        int firstId = domain.First.Id;
        DateRange wanted = range;
        int count = 0;
        foreach (int id in ids)
        {
            ids[count] = id;
            count += Unsafe.BitCast<bool, byte>(wanted.Contains(dates[id - firstId]));
        }

        return count;
    }

    // A bit for each date that is in the range.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Passing(ReadOnlySpan<Moment> dates, DateRange range)
    {
        ReadOnlySpan<Vector256<ulong>> vectors = MemoryMarshal.Cast<Moment, Vector256<ulong>>(dates);
        var start = Vector256.Create((ulong)range.Start);
        var length = Vector256.Create(range.Length);
        ulong passing = 0;
        int index = 0;
        foreach (Vector256<ulong> vector in vectors)
        {
            passing |= (ulong)Vector256.LessThan(vector - start, length).ExtractMostSignificantBits() << index;
            index += Vector256<ulong>.Count;
        }

        for (; index < dates.Length; index++)
        {
            passing |= (range.Contains(dates[index]) ? 1UL : 0) << index;
        }

        return passing;
    }

    /// <summary>Some entries of a cuboid whose values are the indexes of members.</summary>
    private sealed class Slice(LoopDomain domain, Cuboid members, int first, int end) : Shortlist
    {
        public override long Size => end - first;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override int List(EvaluationContext context, Span<int> ids)
        {
            context.Spend((end - first) / 4);
            int count = 0;
            foreach (double index in members.Values.AsSpan(first, end - first))
            {
                int offset = (int)index - domain.First.Index;
                ids[count] = domain.First.Id + offset;
                count += (uint)offset < (uint)domain.Length ? 1 : 0;
            }

            return count;
        }
    }
}
