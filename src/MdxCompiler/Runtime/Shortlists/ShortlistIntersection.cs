namespace MdxCompiler.Runtime;

/// <summary>The members that are on all of some shortlists: the shortest is listed, and the others sieve it.</summary>
internal sealed class ShortlistIntersection : Shortlist
{
    // A column of dates is scanned for this many members in the time that it takes to list and sieve one.
    private const int ScanAdvantage = 16;

    private readonly LoopDomain domain;
    private readonly Shortlist?[] parts;
    private readonly Shortlist shortest;

    private ShortlistIntersection(LoopDomain domain, Shortlist?[] parts, Shortlist shortest)
    {
        this.domain = domain;
        this.parts = parts;
        this.shortest = shortest;
    }

    public override long Size => Math.Min(shortest.Size, domain.Length);

    public override bool MayBeFarShorter => Array.Exists(parts, part => part is { MayBeFarShorter: true });

    private bool HasDates => Array.Exists(parts, part => part is DatedMembers);

    [NeverFails]
    public static Shortlist? Of(LoopDomain domain, params Shortlist?[] parts)
    {
        Shortlist? shortest = null;
        foreach (Shortlist? part in parts)
        {
            if (part == InDoubt)
            {
                return InDoubt;
            }

            shortest = part is not null && (shortest is null || CostOf(part) < CostOf(shortest)) ? part : shortest;
        }

        return shortest is null || shortest.Size == 0 ? shortest : new ShortlistIntersection(domain, parts, shortest);
    }

    public override int List(EvaluationContext context, Span<int> ids)
    {
        if (Joined() is var (line, dates, joined))
        {
            return Sieve(ids[..joined.List(context, ids)], line, dates);
        }

        if (shortest.Size * ScanAdvantage < domain.Length || (shortest.Size < domain.Length && !HasDates))
        {
            return Sieve(ids[..shortest.List(context, ids)], shortest, null);
        }

        Span<int> scanned = context.Scratch.Integers(domain.Length);
        int count = SieveByOthers(scanned[..DatedMembers.Scan(context, domain, parts, scanned)], null);

        // A union cannot sieve, so it may be the shorter list still.
        if (count > shortest.Size)
        {
            return Sieve(ids[..shortest.List(context, ids)], shortest, null);
        }

        scanned[..count].CopyTo(ids);
        return count;
    }

    public override int Sieve(Span<int> ids) => Sieve(ids, null, null);

    // Dates come in no order of members, and sieve far more quickly than facts do.
    private static long CostOf(Shortlist part) => part is DatedMembers ? 4 * part.Size : part.Size;

    // A measure is often both the condition and the value.
    private static bool IsSame(Shortlist part, Shortlist? other) =>
        part == other || (part is SparseLine line && other is SparseLine otherLine && line.HasSameMembers(otherLine));

    // Dates go first, since they cost one comparison a member.
    private int Sieve(Span<int> ids, Shortlist? applied, Shortlist? alsoApplied)
    {
        foreach (Shortlist? part in parts)
        {
            ids = part is DatedMembers && part != applied && part != alsoApplied ? ids[..part.Sieve(ids)] : ids;
        }

        return SieveByOthers(ids, applied);
    }

    private int SieveByOthers(Span<int> ids, Shortlist? applied)
    {
        foreach (Shortlist? part in parts)
        {
            ids = part is not (null or DatedMembers) && !IsSame(part, applied) ? ids[..part.Sieve(ids)] : ids;
        }

        return ids.Length;
    }

    // Facts and dates may each be many where few members have both, as with one assignee's issues due in one week.
    private (SparseLine Line, DatedMembers Dates, Shortlist Both)? Joined()
    {
        SparseLine? line = null;
        DatedMembers? dates = null;
        foreach (Shortlist? part in parts)
        {
            line = part is SparseLine other && (line is null || other.Size < line.Size) ? other : line;
            dates = part is DatedMembers range && (dates is null || range.Size < dates.Size) ? range : dates;
        }

        return line is not null && dates?.Among(line) is { } both && both.Size * 2 < Size ? (line, dates, both) : null;
    }
}
