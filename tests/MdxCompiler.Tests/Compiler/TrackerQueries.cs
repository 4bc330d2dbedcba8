using System.Globalization;
using CsCheck;

namespace MdxCompiler.Tests.Compiler;

/// <summary>Random queries over <see cref="SparseTracker"/>, of the kinds that follow the facts, and near misses.</summary>
internal static class TrackerQueries
{
    private const string Members = $$"""
        WITH MEMBER [Measures].[History] AS {{SparseTracker.History}}
          MEMBER [Measures].[Done at] AS [Issue].CurrentHierarchyMember.Get('Resolved at')
          MEMBER [Assignee].[Team] AS Aggregate({[Assignee].[user1], [Assignee].[user2], [Assignee].[user4]})
          MEMBER [Assignee].[Rest] AS Aggregate(Tail([Assignee].[Assignee].Members, 3))
          MEMBER [Assignee].[Gap] AS [Assignee].[user1] - [Assignee].[user2] + 1
          MEMBER [Assignee].[Late] AS Aggregate({[Assignee].[user1], [Assignee].[user3]}), SOLVE_ORDER = 1
          MEMBER [Type].[One] AS 1
          MEMBER [Issue].[Pair] AS Aggregate({[Issue].[P0], [Issue].[P2]})
          SET [Shuffled] AS Order([Issue].[Issue].Members, [Measures].[Hours], BDESC)
        """;

    private static readonly Gen<string> Stored = Gen.OneOfConst("Created", "Resolved", "Entered", "Left", "Hours", "People", "Closed")
        .Select(name => $"[Measures].[{name}]");

    private static readonly Gen<string> Move = Gen.OneOfConst(
        "[Type].[Bug]", "[Time].CurrentHierarchy.DefaultMember", "[Time].CurrentMember.PrevMember", "[Time].CurrentMember.Parent",
        "[Assignee].[All Assignees]", "[Assignee].[Team]", "[Status].[Done]", "[Issue].CurrentMember", "[Issue].CurrentMember.Parent",
        "[Type].[One]", "[Time].[2020], [Type].[Task]");

    private static readonly Gen<string> Date = Gen.OneOfConst(
        "[Issue].CurrentHierarchyMember.Get('Created at')", "[Issue].CurrentMember.Get('Resolved at')", "[Measures].[Done at]");

    private static readonly Gen<string> Periods = Gen.OneOfConst(
        "PreviousPeriods([Time].CurrentHierarchyMember)", "YTD()", "LastPeriods(2, [Time].CurrentMember)", "[Type].[Type].Members",
        "{PreviousPeriods([Time].CurrentMember), [Time].CurrentMember}");

    private static readonly Gen<string> MemberTest = Gen.OneOf(
        Gen.Select(
            Gen.OneOfConst("DateInPeriod", "DateBeforePeriodEnd", "DateAfterPeriodEnd"),
            Date,
            Gen.OneOfConst("[Time].CurrentHierarchyMember", "[Time].CurrentMember.PrevMember", "[Time].[2020]"),
            (test, date, period) => $"{test}({date}, {period})"),
        Gen.Select(Date, Gen.OneOfConst("'2020-03-01', '2020-05-15'", "[Time].CurrentMember.StartDate, 'today'", "'today', '2019-01-01'"), (date, range) => $"DateBetween({date}, {range})"),
        Gen.Select(
            Gen.OneOfConst("DateCompare({0}, {1}) {2} 0", "DateCompare({1}, {0}) {2} 0", "{0} {2} {1}", "{1} {2} {0}", "IsEmpty({0})", "IsEmpty({0})"),
            Date,
            Gen.OneOfConst("[Time].CurrentMember.StartDate", "[Issue].[P1].FirstChild.Get('Created at')"),
            Gen.OneOfConst("<", "<=", "=", "<>", ">", ">="),
            (form, date, other, sign) => string.Format(CultureInfo.InvariantCulture, form, date, other, sign)),
        Gen.OneOfConst(
            "[Issue].CurrentMember.Get('Labels') MATCHES '.*debt.*'", "CoalesceEmpty([Issue].CurrentMember.Get('Labels'), '') MATCHES 'd.*'",
            "[Issue].CurrentMember.Name MATCHES '.*7'", "[Issue].CurrentMember.Get('Labels') = 'ui'", "[Issue].CurrentMember.Get('Size') > 6",
            "InStr([Issue].CurrentMember.Name, '-1') > 0", "[Time].CurrentMember.Level.Name = 'Month'",
            "IIf([Time].CurrentMember.Level.Name = 'Month', 'debt', 'docs') = [Issue].CurrentMember.Get('Labels')"),
        Gen.OneOfConst(
            "[Issue].CurrentMember.Name MATCHES '('", "Left([Issue].CurrentMember.Name, [Issue].CurrentMember.Get('Size') - 1) = 'P'",
            "[Time].CurrentMember.Properties('None') = 'x'", "Left('ab', [Measures].[Left] - 1) = 'a'"));

    private static readonly Gen<string> Issues = Gen.Frequency(
        (5, Gen.Const("Descendants([Issue].CurrentMember, [Issue].[Issue])")),
        (3, Gen.OneOfConst(
            "[Issue].[Issue].Members", "[Issue].Members", "[Shuffled]", "[Issue].CurrentMember.Children", "[Issue].AllMembers",
            "{[Issue].[P1].Children, [Issue].[Issue].Members}", "[Sprint].[Sprint].Members", "Head([Time].[Day].Members, 200)")));

    private static readonly Gen<string> Slicer = Gen.OneOfConst(
        "", "", "WHERE [Status].[In Progress]", "WHERE [Status].[In Progress]", "WHERE {[Type].[Bug], [Type].[Task]}", "WHERE [Type].[One]");

    private static readonly Gen<string> Times = Gen.OneOfConst(
        "{[Time].[2020], [Time].[Month].[Mar 2020], [Time].[Month].[Oct 2019]}",
        "{[Time].[All Times], [Time].[2020].[Q3 2020], [Time].[Day].Members.Item(200)}",
        "Subset([Time.Weekly].[Week].Members, 20, 2)");

    /// <summary>A loop over many members in each cell.</summary>
    public static Gen<string> Loop { get; } = Gen.Select(
        Over(Issues),
        Times,
        Gen.OneOfConst(
            "[Assignee].[Assignee].Members", "{[Issue].[All Issues], [Issue].[P1], [Issue].[Pair], [Issue].[P2].FirstChild}",
            "{[Assignee].[Team], [Assignee].[Rest], [Assignee].[Gap], [Assignee].[Late]}", "[Issue].[Project].Members * Head([Sprint].Members, 3)"),
        Slicer,
        (formula, times, rows, slicer) => $"{Members} MEMBER [Measures].[It] AS {formula} SELECT {{[Measures].[It]}} * {times} ON 0, {rows} ON 1 FROM [Issues] {slicer}");

    /// <summary>NON EMPTY over issues, with a measure that moves coordinates or loops.</summary>
    public static Gen<string> Axis { get; } = Gen.Select(
        Gen.Frequency((3, Number(2)), (2, Over(Gen.Const("Descendants([Issue].CurrentMember, [Issue].[Issue])")))),
        Gen.OneOfConst("", "", ", [Measures].[Resolved]"),
        Gen.Frequency((4, Times), (1, Gen.Const("{[Time].[2020]} * {[Type].[Bug], [Type].[One]}"))),
        Gen.OneOfConst(
            "[Assignee].[Assignee].Members * [Issue].[Issue].Members", "[Issue].Members * {[Assignee].[user0], [Assignee].[Team], [Assignee].[Late], [Assignee].[Gap]}",
            "[Shuffled] * Head([Assignee].Members, 2)", "{[Issue].[Pair], [Issue].[Issue].Members, [Issue].[P0].Children}"),
        Slicer.Where(slicer => !slicer.Contains("[Type]", StringComparison.Ordinal)),
        (formula, other, columns, rows, slicer) =>
            $"{Members} MEMBER [Measures].[It] AS {formula} SELECT {{[Measures].[It]{other}}} * {columns} ON 0, NON EMPTY {rows} ON 1 FROM [Issues] {slicer}");

    /// <summary>Sums over a set that grows from row to row, and the tops of products.</summary>
    public static Gen<string> Ranking { get; } = Gen.OneOf(
        Gen.Select(
            Gen.OneOfConst("Sum", "Avg", "Max"),
            Gen.OneOfConst(
                "Head([Shuffled], Rank([Issue].CurrentMember, [Shuffled]))", "[Issue].[P1].FirstChild : [Issue].CurrentMember",
                "Subset([Issue].[Issue].Members, Len([Issue].CurrentMember.Name), Rank([Issue].CurrentMember, [Shuffled]))",
                "Head(Filter([Shuffled], [Measures].[Entered] > 0), Rank([Issue].CurrentMember, [Shuffled]))"),
            Number(1),
            Gen.OneOfConst("Subset([Shuffled], 55, 40)", "Subset([Issue].[P1].Children, 60, 40)"),
            (fold, set, value, rows) =>
                $"{Members} MEMBER [Measures].[It] AS {fold}({set}, {value}) SELECT {{[Measures].[It]}} * [Time].[Year].Members ON 0, {rows} ON 1 FROM [Issues]"),
        Gen.Select(
            Gen.OneOfConst("NonEmptyCrossJoin", "Crossjoin"),
            Gen.OneOfConst("[Issue].Members", "{[Issue].[P1].Children, [Issue].[Pair], [Issue].[P1].Children}"),
            Gen.OneOfConst("[Status].Members", "{[Assignee].[Team], [Assignee].[user0], [Assignee].[user3]}", "[Assignee].AllMembers"),
            Gen.OneOfConst(0, 1, 5, 40, 900),
            Stored,
            Gen.OneOfConst("", "WHERE [Time].[Month].[Mar 2020]", "WHERE [Type].[Bug]"),
            (join, issues, others, count, measure, slicer) =>
                $"{Members} SELECT {measure} ON 0, TopCount({join}({issues}, {others}), {count}, {measure}) ON 1 FROM [Issues] {slicer}"));

    /// <summary>Calculated members of several hierarchies, which meet in every order of solving.</summary>
    public static Gen<string> Dispatch { get; } = Gen.Select(
        Number(1),
        Gen.OneOfConst(
            "[Status].[Done] - [Status].[To Do]", "[Status].[Done] / [Status].[All Statuses]", "Avg([Status].[Status].Members)", "([Status].[Done], [Time].CurrentMember.PrevMember)",
            "([Status].[Done], [Measures].[Hours]) + [Type].[Both]", "IIf([Type].CurrentMember IS [Type].[Both], 'both', [Measures].CurrentMember.Name)", "[Assignee].[Gap] + 1"),
        Gen.OneOfConst("[Type].[Bug] + [Type].[Task]", "[Type].[Bug] * 2 + 1", "Aggregate({[Type].[Bug], [Type].[Task]})", "([Type].[Bug], [Measures].[History])", "Sum(YTD(), [Type].[Bug])"),
        Gen.Int[-1, 1],
        Gen.Int[-1, 1],
        Gen.OneOfConst("[Time].[Quarter].Members", "[Time].[Year].Members * {[Assignee].[user1], [Assignee].[Team], [Assignee].[Gap]}"),
        (formula, mixed, both, first, second, rows) => $$"""
            {{Members}} MEMBER [Measures].[It] AS {{formula}}
              MEMBER [Status].[Mixed] AS {{mixed}}, SOLVE_ORDER = {{first}} MEMBER [Type].[Both] AS {{both}}, SOLVE_ORDER = {{second}}
            SELECT {[Measures].[It], [Measures].[Entered]} * {[Status].[Mixed], [Status].[Done]} * {[Type].[Both], [Type].[Task]} ON 0, {{rows}} ON 1 FROM [Issues]
            """);

    private static Gen<string> Over(Gen<string> sets) => Gen.OneOf(
        Gen.Select(Gen.OneOfConst("Sum", "Avg", "Max", "Median"), sets, Condition(2), Number(1), (fold, set, test, value) => $"{fold}(Filter({set}, {test}), {value})"),
        Gen.Select(Gen.OneOfConst("Sum", "Min", "Median", "StdevP"), sets, Number(2), (fold, set, value) => $"{fold}({set}, {value})"),
        Gen.Select(Gen.OneOfConst("", "NonZero"), sets, Condition(2), (wrap, set, test) => $"{wrap}(Count(Filter({set}, {test})))"),
        Gen.OneOf(
            Gen.Select(sets, Condition(1), Number(0), (set, test, value) => $"Sum({set}, IIf({test}, {value}, 0))"),
            Gen.Select(sets, Number(1), (set, value) => $"Sum({set}, CoalesceEmpty({value}, 0))"),
            Gen.Select(sets, Number(1), (set, value) => $"SetToStr(TopCount({set}, 3, {value}))"),
            Gen.Select(sets, Condition(1), (set, test) => $"SetToStr(Filter({set}, {test}))")));

    private static Gen<string> Number(int depth) => depth == 0
        ? Gen.Frequency(
            (4, Stored),
            (4, Gen.Select(Stored, Move, (measure, move) => $"({measure}, {move})")),
            (2, Gen.OneOfConst("[Measures].[History]", "([Measures].[History], [Status].[To Do])")),
            (1, Gen.OneOfConst("1", "[Issue].CurrentMember.Get('Size')", "DefaultContext(([Measures].[Hours], [Issue].CurrentMember))")))
        : Gen.Frequency(
            (3, Number(0)),
            (2, Gen.Select(Number(depth - 1), Gen.OneOfConst("+", "-", "-", "*", "/"), Number(0), (left, sign, right) => $"({left} {sign} {right})")),
            (2, Gen.Select(Gen.OneOfConst("", "NonZero"), Periods, Stored, Gen.OneOfConst("-", "+"), Number(0), (wrap, set, left, sign, right) => $"({wrap}(Sum({set}, {left} {sign} {right})) + 0 * NULL)")),
            (1, Gen.Select(Condition(depth - 1), Number(depth - 1), Gen.OneOfConst("NULL", "NULL", "[Measures].[Left]"), (test, then, otherwise) => $"IIf({test}, {then}, {otherwise})")),
            (1, Gen.Select(Gen.OneOfConst("Abs", "NonZero", "-"), Number(depth - 1), (name, value) => $"({name}({value}) * 1)")));

    private static Gen<string> Condition(int depth) => depth == 0
        ? Gen.Frequency(
            (3, MemberTest),
            (3, Gen.Select(Number(0), Gen.OneOfConst("> 0", "> 0", ">= 0", "<> 0", "< 1", "= 1"), (value, test) => $"{value} {test}")),
            (1, Number(0).Select(value => $"NOT IsEmpty({value})")))
        : Gen.Frequency(
            (2, Condition(0)),
            (1, Number(1 - (depth % 2)).Select(value => $"{value} > 0")),
            (4, Gen.Select(Condition(depth - 1), Gen.OneOfConst("AND", "AND", "AND NOT", "OR"), Condition(0), (left, join, right) => $"({left} {join} {right})")));
}
