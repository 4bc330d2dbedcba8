using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>
/// The dates whose <see cref="Moment.Order"/> is at least a start and below an end. It wraps around where the end is
/// the lower, so that its complement is a range too. The default holds none.
/// </summary>
/// <param name="Start">The first order in the range; 0 is that of the empty date.</param>
/// <param name="End">The first order after it.</param>
internal readonly record struct DateRange(long Start, long End)
{
    // After every date.
    private const long Never = long.MaxValue / 2;

    public static DateRange Missing => new(0, 1);

    public static DateRange Present => new(1, Never);

    public ulong Length => (ulong)(End - Start);

    public bool Wraps => End < Start;

    [NeverFails]
    public static DateRange Complement(DateRange range) =>
        range.Length == 0 ? new(0, Never) : new(range.End, range.Start);

    /// <summary>The dates that lie before another, on it or after it, or on it and to one side.</summary>
    [NeverFails]
    public static DateRange Around(Moment date, bool before, bool same, bool after) =>
        date.IsEmpty || !(before | same | after)
            ? default
            : new(before ? 1 : date.Order + (same ? 0 : 1), after ? Never : date.Order + (same ? 1 : 0));

    public bool Contains(Moment date) => (ulong)(date.Order - Start) < Length;

    public override string ToString() => this == Missing ? "no date" : this == Present ? "any date" : "some dates";
}
