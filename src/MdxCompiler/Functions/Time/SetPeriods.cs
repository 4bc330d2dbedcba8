using MdxCompiler.Functions.Members;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.Time;

/// <summary>What the <see cref="PeriodFunctions"/> give for several periods that are one coordinate.</summary>
internal static class SetPeriods
{
    public static Member ParallelPeriod(EvaluationContext context, Level? level, Number count, SetCoordinate set) =>
        (level is null ? set.OnOneLevel() : set)
            .Shift(period => PeriodFunctions.ParallelPeriod(context, level, count, period));

    public static TupleSet LastPeriods(EvaluationContext context, int count, SetCoordinate set) =>
        set.First == set.Last
            ? PeriodFunctions.LastPeriods(context, count, set.First)
            : throw set.Refusal("it counts periods from a single one");

    public static TupleSet PeriodsToDate(EvaluationContext context, Level? level, SetCoordinate set) =>
        ToLast(set, period => PeriodFunctions.PeriodsToDate(context, level, period));

    public static TupleSet SinceStartOf(EvaluationContext context, LevelKind unit, SetCoordinate set) =>
        ToLast(set, period => PeriodFunctions.SinceStartOf(context, unit, period));

    // The year to date of April to June is that of June. December to January has none, as it is in two years.
    private static TupleSet ToLast(SetCoordinate set, Func<Member, TupleSet> toDate)
    {
        TupleSet periods = toDate(set.OnOneLevel().WithoutGaps().Last);
        return periods.Count == 0 || periods.Members.Contains(set.First)
            ? periods
            : throw set.Refusal("its periods do not count from the same start");
    }
}
