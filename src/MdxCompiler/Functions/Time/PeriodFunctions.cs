using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Functions.Members;
using MdxCompiler.Functions.Sets;
using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;

namespace MdxCompiler.Functions.Time;

/// <summary>
/// Periods relative to a member. Without one, they start from the current member of the level's hierarchy, or else of
/// Time.
/// </summary>
[FunctionFamily("Periods")]
internal static class PeriodFunctions
{
    private const string NullIfNone = "The null member where there is none.";

    private static readonly Parameter CurrentMember = new("member", TypeKind.Member, DefaultArgument.CurrentMember);

    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        new SpecialForm(
            "ParallelPeriod", CallForm.Function, TypeKind.Member,
            [
                new("level", TypeKind.Level, DefaultArgument.Omitted),
                new("count", TypeKind.Number, DefaultArgument.Omitted),
                CurrentMember
            ],
            "The member in the same place as this one, that many periods of `level` earlier. "
            + "By default one period of its parent's level.",
            "ParallelPeriod([Time].[Year], 1, [Time].[2020].[Q2 2020])")
        {
            EmptyBehaviour = NullIfNone,
            Binding = (call, _) => call with { Type = call[2].Type },
            Lowering = (call, ir) => Navigation.Call(
                ir,
                call,
                ParallelPeriod,
                [
                    call[0] is BoundOmitted ? Build.Empty(typeof(Level)) : ir.Lower(call[0]),
                    call[1] is BoundOmitted ? Build.Constant(new Number(1)) : ir.Lower(call[1]),
                    ir.Lower(call[2])
                ]),
        },
        ToDate(LevelKind.Year, "Ytd([Time].[2020].[Q2 2020])"),
        ToDate(LevelKind.Quarter, "Qtd([Time].[2020].[Q2 2020].[May 2020])"),
        ToDate(LevelKind.Month, "Mtd([Time].[Day].[May 03 2020])"),
        ToDate(LevelKind.Week, "Wtd([Time].[Day].[May 06 2020])"),
    ];

    [Function(
        "LastPeriods",
        "That many periods, ending with the member; with a negative count, starting with it.",
        "LastPeriods(2, [Time].[2020])",
            Empty = "The empty set for a count of 0 or the null member.",
        Traits = FunctionTraits.Navigates)]
    public static TupleSet LastPeriods(EvaluationContext context, int count, [DefaultsToCurrent] Member member)
    {
        if (member.IsCalculated || member.IsNull)
        {
            return count is 1 or -1 ? Navigation.Alone(context, member)
                : count != 0 && SetCoordinate.FindOrWarn(context, member, nameof(LastPeriods)) is { } set
                    ? SetPeriods.LastPeriods(context, count, set)
                : TupleSet.Empty;
        }

        TupleSet peers = context.TreeOf(member).Peers(member);
        long position = context.TreeOf(member).PositionAmongPeers(member);
        (long first, long end) = count >= 0
            ? (Math.Max(0, position - count + 1), position + 1)
            : (position, Math.Min(peers.Count, position - count));
        return peers.Count == 0 ? peers : peers.Slice((int)first, (int)(end - first));
    }

    [Function(
        "PeriodsToDate",
        "The periods on the member's level, from the first under its ancestor on `level` up to the member.",
            "PeriodsToDate([Time].[Year], [Time].[2020].[Q2 2020])",
            Shape = ResultShape.LastArgument,
            Empty = "The empty set for a member above the level.",
        Traits = FunctionTraits.Navigates)]
    [Grows]
    public static TupleSet PeriodsToDate(
        EvaluationContext context, Level? level = null, [DefaultsToCurrent] Member member = default) =>
        SetCoordinate.FindOrWarn(context, member, nameof(PeriodsToDate)) is { } set
            ? SetPeriods.PeriodsToDate(context, level, set)
            : UpTo(
                context,
                level is null ? context.Members.ParentOf(member) : Ancestry.AncestorOn(context, member, level),
                member);

    [Function(
        "OpeningPeriod",
        "The member's first descendant on a level, by default the next one down.",
        "OpeningPeriod([Time].[Month], [Time].[2020])",
            Shape = ResultShape.LastArgument, Empty = NullIfNone,
        Traits = FunctionTraits.Navigates)]
    public static Member OpeningPeriod(
        EvaluationContext context, Level? level = null, [DefaultsToCurrent] Member member = default) =>
        Descend(context, member, level, opens: true);

    [Function(
        "ClosingPeriod",
        "The member's last descendant on a level, by default the next one down.",
        "ClosingPeriod([Time].[Month], [Time].[2020])",
            Shape = ResultShape.LastArgument, Empty = NullIfNone,
        Traits = FunctionTraits.Navigates)]
    public static Member ClosingPeriod(
        EvaluationContext context, Level? level = null, [DefaultsToCurrent] Member member = default) =>
        Descend(context, member, level, opens: false);

    public static Member ParallelPeriod(EvaluationContext context, Level? level, Number count, Member member)
    {
        if (SetCoordinate.FindOrWarn(context, member, nameof(ParallelPeriod)) is { } set)
        {
            return SetPeriods.ParallelPeriod(context, level, count, set);
        }

        if (count.IsEmpty || member.IsNull || (level is null && context.Members.ParentOf(member).IsNull))
        {
            return member.Null;
        }

        level ??= context.Members.LevelOf(context.Members.ParentOf(member));
        Ancestry.RequireSameHierarchy(context, nameof(ParallelPeriod), member, level);
        Member period = Ancestry.AncestorOn(context, member, level);
        Member earlier = Navigation.Move(context, period, -(long)Values.ToInteger(count), nameof(ParallelPeriod));
        return earlier.IsNull ? earlier : Ancestry.CousinUnder(context, member, earlier, level);
    }

    /// <summary>
    /// The periods from the start of the member's year, quarter, month or week, in its own hierarchy.
    /// </summary>
    [Grows]
    public static TupleSet SinceStartOf(EvaluationContext context, LevelKind unit, Member member)
    {
        if (SetCoordinate.FindOrWarn(context, member, NameOfToDate(unit)) is { } set)
        {
            return SetPeriods.SinceStartOf(context, unit, set);
        }

        Member whole = member;
        while (!whole.IsNull && context.Members.LevelOf(whole).Kind != unit)
        {
            whole = context.Members.ParentOf(whole);
        }

        return whole.IsNull && unit == LevelKind.Week ? SinceMonday(context, member) : UpTo(context, whole, member);
    }

    private static string NameOfToDate(LevelKind unit) => unit switch
    {
        LevelKind.Year => "Ytd",
        LevelKind.Quarter => "Qtd",
        LevelKind.Month => "Mtd",
        _ => "Wtd",
    };

    // For a day of a hierarchy that has no weeks.
    private static TupleSet SinceMonday(EvaluationContext context, Member day)
    {
        Hierarchy hierarchy = context.HierarchyOf(day);
        if (day.IsCalculated
            || hierarchy.LevelOf(day).Kind != LevelKind.Day
            || hierarchy.Table.Periods is not { } periods
            || periods[day.Index].Start.IsEmpty)
        {
            return TupleSet.Empty;
        }

        DateTime date = periods[day.Index].Start.Value;
        long monday = periods[day.Index].Start.Order - (((int)date.DayOfWeek + 6) % 7 * TimeSpan.TicksPerDay);
        TupleSet days = hierarchy.Tree.Peers(day);
        int last = hierarchy.Tree.PositionAmongPeers(day);
        int first = last;
        while (first > 0 && periods[days.MemberAt(first - 1).Index].Start.Order >= monday)
        {
            first--;
        }

        return days.Slice(first, last - first + 1);
    }

    private static TupleSet UpTo(EvaluationContext context, Member ancestor, Member member)
    {
        if (ancestor.IsNull || member.IsCalculated)
        {
            return ancestor == member ? Navigation.Alone(context, member) : TupleSet.Empty;
        }

        MemberTree tree = context.TreeOf(member);
        TupleSet whole = tree.DescendantsInTier(ancestor, tree.TierOf(member));
        return whole.Count == 0
            ? whole
            : whole.Slice(
                0,
                Math.Min(
                    whole.Count, tree.PositionAmongPeers(member) - tree.PositionAmongPeers(whole.MemberAt(0)) + 1));
    }

    private static Member Descend(EvaluationContext context, Member member, Level? level, bool opens)
    {
        string function = opens ? nameof(OpeningPeriod) : nameof(ClosingPeriod);
        if (SetCoordinate.FindOrWarn(context, member, function) is { } set)
        {
            member = opens ? set.First : set.Last;
        }

        if (level is null)
        {
            return Step(member);
        }

        Ancestry.RequireSameHierarchy(context, function, member, level);
        while (!member.IsNull && context.Members.LevelOf(member) != level)
        {
            member = Step(member);
        }

        return member;

        Member Step(Member above) => opens
            ? Navigation.FirstOf(Lineage.Children(context, above), above.Null)
            : Navigation.LastOf(Lineage.Children(context, above), above.Null);
    }

    // Without a member, the first time hierarchy that has the unit as a level is meant.
    private static BoundExpression BindToDate(BoundCall call, Binder binder, LevelKind unit)
    {
        if (call[0] is not BoundOmitted)
        {
            return binder.HierarchyOf(call.Type.Hierarchies) is { Dimension.IsTime: false }
                ? binder.Error(Problems.NotTimeHierarchy(call.Function.Name), call[0].Syntax)
                : call;
        }

        Hierarchy? time = binder.Schema.Hierarchies.FirstOrDefault(hierarchy =>
            hierarchy.Levels.Any(level => level.Kind == unit))
            ?? binder.Schema.TimeHierarchy;
        return time is null
            ? binder.Error(Problems.NoTimeDimension(call.Function.Name), call.Syntax)
            : call with
            {
                Type = MdxType.Of(TypeKind.Set, time),
                Arguments = [binder.Convert(Binder.Constant(call.Syntax, time), TypeKind.Member)]
            };
    }

    private static SpecialForm ToDate(LevelKind unit, string example) => new(
        NameOfToDate(unit), CallForm.Function, TypeKind.Set, [CurrentMember with { Default = DefaultArgument.Omitted }],
        $"The periods from the start of the {unit.ToString().ToLowerInvariant()} up to the member, "
        + "in the member's own hierarchy.",
        example)
    {
        EmptyBehaviour = $"The empty set above the {unit} level.",
        Binding = (call, binder) => BindToDate(call, binder, unit),
        Lowering = (call, ir) => Navigation.Call(ir, call, SinceStartOf, [Build.Literal(unit), ir.Lower(call[0])]),
    };
}
