using CsCheck;

namespace MdxCompiler.Tests.Compiler;

/// <summary>Random queries over the demo Sales cube, rich in what the optimiser moves: loops, tuples, calculated members and caches.</summary>
internal static class QueryGenerator
{
    private const string Lately = "MEMBER [Time.Fiscal].[Lately] AS Aggregate([Time.Fiscal].[Month].DateMembersBetween('20 months ago', 'today'))";

    private static readonly Gen<string> Stored = Gen.OneOfConst("[Measures].[Store Sales]", "[Measures].[Unit Sales]", "[Measures].[Customer Count]", "[Measures].[Largest Sale]");
    private static readonly Gen<string> Hierarchy = Gen.OneOfConst("[Time]", "[Customers]", "[Products]", "[Channel]");

    private static readonly Gen<string> Member = Gen.Frequency(
        (4, Gen.Select(Hierarchy, Gen.OneOfConst("", ".Parent", ".PrevMember", ".FirstChild", ".Lag(2)"), (hierarchy, step) => $"{hierarchy}.CurrentMember{step}")),
        (2, Gen.OneOfConst("[Time].[2019]", "[Customers].[USA].[CA]", "[Customers].[West coast]", "[Products].[Drink]", "[Time].[Last 3 months]", "[Time].CurrentHierarchyMember", "[Channel].[Gap]")));

    private static readonly Gen<string> PlainSet = Gen.OneOf(
        Gen.Select(Hierarchy, Gen.OneOfConst("Children", "Siblings"), (hierarchy, step) => $"{hierarchy}.CurrentMember.{step}"),
        Gen.OneOfConst(
            "YTD()", "LastPeriods(3)", "[Channel].Members", "[Products].[Category].Members", "[Time].[Month].Members", "[Time.Weekly].[Year].Members", "[Named]",
            "{[Customers].[West coast], [Customers].[Canada]}", "[Time].[Year].Members * [Channel].[Channel].Members", "Descendants([Customers].CurrentMember, [Customers].[City])"));

    private static readonly Gen<string> Rows = Gen.OneOfConst(
        "[Customers].[State Province].Members", "{[Customers].[USA], [Customers].[West coast], [Customers].[Latvia].Children}", "Head([Customers].Members, 40)",
        "[Customers].[Country].Members * [Products].[Family].Members");

    private static readonly Gen<string> Columns = Gen.OneOfConst("", " * {[Time].[2019], [Time].[2020].[Q2 2020], [Time].[Month].[Apr 2020], [Time].[Month].[Mar 2019]}");
    private static readonly Gen<string> Slicer = Gen.OneOfConst(
        "", "", "WHERE [Channel].[Online]", "WHERE [Channel].[Gap]", "WHERE {[Time.Fiscal].[FY2019], [Time.Fiscal].[FY2021]}", "WHERE [Time.Fiscal].[Lately]");

    public static Gen<string> Query { get; } = Gen.Select(
        Number(2, "[Measures].[Profit]"), Number(2, "[Measures].[A]"), Gen.Int[-1, 1], Columns, Gen.OneOfConst("", "NON EMPTY"), Rows, Slicer,
        (a, b, order, columns, nonEmpty, rows, slicer) => $$"""
            WITH SET [Named] AS TopCount([Products].[Product].Members, 3, [Measures].[Unit Sales])
              MEMBER [Channel].[Gap] AS [Channel].[Store] - [Channel].[Online], SOLVE_ORDER = {{order}}
              {{Lately}}
              MEMBER [Measures].[A] AS {{a}}
              MEMBER [Measures].[B] AS {{b}}
            SELECT {[Measures].[A], [Measures].[B]}{{columns}} ON 0, {{nonEmpty}} {{rows}} ON 1 FROM [Sales] {{slicer}}
            """);

    /// <summary>Cross products large enough for NON EMPTY to go by the occupied cells.</summary>
    public static Gen<string> SparseQuery { get; } = Gen.Select(
        Gen.OneOfConst("[Measures].[Unit Sales]", "[Measures].[Profit] * 2", "[Measures].[Margin %]", "[Measures].[Unit Sales] + 1", "IIf([Measures].[Unit Sales] > 2, [Measures].[Customer Count], NULL)",
            "([Measures].[Unit Sales], [Products].CurrentMember.Parent)", "1 / [Measures].[Unit Sales]", "CoalesceEmpty([Measures].[Unit Sales], [Measures].[Store Cost])"),
        Gen.OneOfConst("", " * [Channel].Members", " * {[Channel].[Both]}", " * {[Channel].[One]}"),
        Gen.OneOfConst("[Customers].[Name].Members", "[Customers].Members", "{[Customers].[City].Members, [Customers].[City].Members}", "{[Customers].[West coast], [Customers].[Name].Members}"),
        Gen.OneOfConst("[Products].[Product].Members", "[Products].Members", "([Products].[Category].Members * [Time.Fiscal].[Year].Members)"),
        Gen.OneOfConst("", "WHERE [Time].[Month].[Feb 2020]", "WHERE {[Time].[2018], [Time].[Month].[May 2019]}", "WHERE [Time].[Last 3 months]"),
        (formula, columns, customers, products, slicer) => $$"""
            WITH MEMBER [Measures].[A] AS {{formula}} MEMBER [Channel].[Both] AS Aggregate({[Channel].[Store], [Channel].[Online]}) MEMBER [Channel].[One] AS 1, SOLVE_ORDER = 1
            SELECT NON EMPTY {[Measures].[A]}{{columns}} ON 0, NON EMPTY {{customers}} * {{products}} ON 1 FROM [Sales] {{slicer}}
            """);

    /// <summary>Loops over cross products large enough to go by the occupied cells, with values and conditions that allow that or do not.</summary>
    public static Gen<string> ProductLoopQuery { get; } = Gen.Select(
        Gen.OneOfConst(
            "[Customers].[Name].Members * [Time].[Day].Members", "Descendants([Customers].CurrentMember) * [Time.Weekly].Members",
            "[Products].[Product].Members * Tail([Time].[Day].Members, 300) * [Channel].Members", "{[Products].[Product].Members, [Products].[Drink].Children} * [Time].[Day].Members",
            "Order([Products].[Category].Members * [Customers].[City].Members, [Measures].[Unit Sales], BDESC) * [Time.Weekly].[Week].Members",
            "{[Customers].[West coast], [Customers].[City].Members} * [Time].[Day].Members"),
        Gen.OneOfConst(
            "[Measures].[Unit Sales]", "-[Measures].[Profit]", "[Measures].[Margin %]", "[Measures].[Customer Count]", "[Measures].[Unit Sales] + 1",
            "IIf([Measures].[Unit Sales] > 4, 1, NULL)", "IIf([Measures].[Unit Sales] > 4, NULL, 1)", "([Measures].[Unit Sales], [Time].CurrentMember.PrevMember)"),
        Gen.OneOfConst("# > 3", "3 >= #", "NOT IsEmpty(#)", "IsEmpty(#)", "NOT # > 3", "# > 3 AND 1 < 2", "# > 6 OR [Measures].[Store Cost] > 20", "# > 6 OR 1 < 2"),
        Gen.OneOfConst(
            "Sum(@, #)", "Avg(@, #)", "Min(@, #)", "Count(Filter(@, ?))", "Max(Filter(Filter(@, ?), 1 < 2), #)", "SetToStr(Tail(Filter(@, ?), 9))",
            "SetToStr(TopCount(@, 5, #))", "SetToStr(Tail(TopCount(@, 900, #), 9))"),
        Slicer,
        (product, value, condition, loop, slicer) => $$"""
            WITH MEMBER [Channel].[Gap] AS [Channel].[Store] - [Channel].[Online] {{Lately}}
              MEMBER [Measures].[A] AS {{loop.Replace("?", condition).Replace("#", value).Replace("@", product)}}
            SELECT {[Measures].[A], [Measures].[Unit Sales]} ON 0, {[Customers].[USA], [Customers].[Latvia].FirstChild} ON 1 FROM [Sales] {{slicer}}
            """);

    /// <summary>Arithmetic along long runs of members, which is what takes turns in lanes.</summary>
    public static Gen<string> ArithmeticQuery { get; } = Gen.Select(
        Arithmetic(3),
        Gen.OneOfConst("#", "#", "Sum([Customers].[Name].Members, #)", "Count(Filter([Customers].Members, # > 2))", "Median([Time.Weekly].[Week].Members, #)"),
        Gen.OneOfConst("[Customers].[Name].Members", "[Customers].Members", "Subset([Customers].[Name].Members, 3, 99)", "{[Customers].[City].Members, [Customers].[Twice]}"),
        (value, formula, rows) => $$"""
            WITH MEMBER [Measures].[A] AS {{formula.Replace("#", value)}} MEMBER [Customers].[Twice] AS [Customers].[USA] * 2
            SELECT [Measures].[A] * {[Time].[2018], [Time].[Month].[Jan 2018], [Time].[Month].[May 2019]} ON 0, {{rows}} ON 1 FROM [Sales]
            """);

    private static Gen<string> Arithmetic(int depth)
    {
        Gen<string> leaf = Gen.Frequency(
            (5, Stored),
            (3, Gen.Select(Stored, Gen.OneOfConst("[Time].CurrentMember.PrevMember", "[Customers].CurrentMember.Parent"), (measure, member) => $"({measure}, {member})")),
            (2, Gen.OneOfConst("3", "0", "[Measures].[Profit]")));
        if (depth == 0)
        {
            return leaf;
        }

        Gen<string> inner = Arithmetic(depth - 1);
        Gen<string> comparison = Gen.Select(leaf, Gen.OneOfConst("<", "<=", "=", "<>", ">", ">="), inner, (x, symbol, y) => $"{x} {symbol} {y}");
        Gen<string> condition = Gen.OneOf(
            comparison,
            leaf.Select(value => $"IsEmpty({value})"),
            Gen.Select(comparison, Gen.OneOfConst("AND", "OR", "AND NOT"), Stored, (x, word, y) => $"{x} {word} {y} > 2"));
        return Gen.Frequency(
            (2, leaf),
            (4, Gen.Select(inner, Gen.OneOfConst("+", "-", "*", "/", "+ -"), inner, (x, symbol, y) => $"({x} {symbol} {y})")),
            (2, Gen.Select(condition, inner, Gen.OneOf(leaf, Gen.Const("NULL")), (test, x, y) => $"IIf({test}, {x} + 0, {y})")),
            (1, Gen.Select(inner, inner, (x, y) => $"CoalesceEmpty({x}, {y})")),
            (2, Gen.Select(Gen.OneOfConst("Sum", "Avg", "Min", "Max"), Gen.OneOfConst("YTD()", "LastPeriods(3)"), inner, (function, set, value) => $"{function}({set}, {value} * 1)")));
    }

    private static Gen<string> Number(int depth, string calculated)
    {
        Gen<string> measure = Gen.Frequency((3, Stored), (1, Gen.Const(calculated)));
        Gen<string> leaf = Gen.Frequency((3, measure), (3, Gen.Select(measure, Member, (m, member) => $"({m}, {member})")), (1, Gen.OneOfConst("2", "0", "NULL")));
        if (depth == 0)
        {
            return leaf;
        }

        Gen<string> inner = Number(depth - 1, calculated);
        Gen<string> set = Gen.Frequency(
            (4, PlainSet),
            (1, Gen.Select(PlainSet, leaf, (s, value) => $"Filter({s}, {value} > 30)")),
            (1, Gen.Select(PlainSet, Stored, (s, value) => $"TopCount({s}, 2, {value})")));
        return Gen.OneOf(
            leaf,
            Gen.Select(inner, Gen.OneOfConst("+", "-", "*", "/"), inner, (x, symbol, y) => $"({x} {symbol} {y})"),
            Gen.Select(Gen.OneOfConst("Sum", "Avg", "Max", "Median"), set, inner, (function, s, value) => $"{function}({s}, {value})"),
            Gen.Select(set, Stored, (s, value) => $"Aggregate({s}, {value})"),
            Gen.Select(set, s => $"Count({s})"),
            Gen.Select(Hierarchy, Stored, (hierarchy, value) => $"Rank({hierarchy}.CurrentMember, {hierarchy}.CurrentMember.Siblings, {value})"),
            Gen.Select(leaf, inner, inner, (test, x, y) => $"IIf({test} > 100, {x} + 0, {y})"),
            Gen.Select(inner, inner, (x, y) => $"CoalesceEmpty({x}, {y})"));
    }
}
