using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.EazyBi;

/// <summary>The ranges within which the tests of dates hold. See <see cref="TestsDateRangeAttribute"/>.</summary>
internal static class DateRanges
{
    [NeverFails]
    public static DateRange InPeriod(MemberPeriod period) =>
        period.IsAllTime ? DateRange.Present : new(period.Bounds.Start.Order, period.Bounds.End.Order);

    [NeverFails]
    public static DateRange BeforeEndOf(MemberPeriod period) =>
        period.IsAllTime ? DateRange.Present
        : period.Bounds.End.IsEmpty ? default
        : DateRange.Present with { End = period.Bounds.End.Order };

    [NeverFails]
    public static DateRange AfterEndOf(MemberPeriod period) =>
        period.Bounds.End.IsEmpty ? default : DateRange.Present with { Start = period.Bounds.End.Order };

    [NeverFails]
    public static DateRange Between(DateArgument from, DateArgument to) =>
        from.IsEmpty || to.Moment.Order < from.Moment.Order ? default : new(from.Moment.Order, to.Moment.Order + 1);
}
