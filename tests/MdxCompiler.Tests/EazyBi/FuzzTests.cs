using System.Text.RegularExpressions;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.EazyBi;

/// <summary>Calls with extreme arguments must give a value or a diagnostic. MDX_FUZZ_ITERATIONS lengthens the runs.</summary>
internal sealed partial class FuzzTests
{
    // In a template, $v stands for a value, $m for a member and $l for a level.
    private static readonly string[] Templates =
    [
        "DateParse($v)", "DateWithoutTime($v)", "DateCompare($v, $v)", "DateBetween($v, $v, $v)", "DateDiffDays($v, $v)", "DateDiffHours($v, $v)",
        "DateAddDays($v, $v)", "DateDiffWorkdays($v, $v, $v)", "DateAddWorkdays($v, $v)", "DateAddWorkdays($v, $v, $v)",
        "DateDiffWorkhours($v, $v, $v, $v)", "DateToTimestamp($v)", "TimestampToDate($v)", "$m.StartDate", "$m.NextStartDate", "DateInPeriod($v, $m)",
        "AnyDateInPeriod($v, $m)", "DateAfterPeriodEnd($v, $m)", "$l.DateMember($v).Name", "$l.CurrentDateMember",
        "Count($l.DateMembersBetween($v, $v))", "Sum(PreviousPeriods($m))", "Sum(ChildrenSet($m))", "SetToStr(CascadingChildrenSet($m))",
        "Count(DescendantsSet($m, $l))", "$m.Get($v)", "$m.GetNumber($v)", "$m.GetString($v)", "$m.Key", "$m.AllProperties", "$m.GetCaption",
        "$m.Hierarchy.CurrentHierarchyMember", "$m.Dimension.Get($v)", "$l.GetMemberByKey($v)", "$l.GetMemberNamesByKeys($v)", "DefaultContext($m)",
        "DefaultContext(($m, $m))", "CurrentTuple({$m})", "SparklineData(ChildrenSet($m), $v)", "NonZero($v)", "Titleize($v)", "StringInCSV($v, $v)",
        "ExtractString($v, $v, $v)", "$v MATCHES $v", "CatchException($v)", "CumulativeSum($v)", "PreviousRowValue($m)", "ConstantValue($v)",
        "ConstantColumnValue($m)", "Sum(VisibleRowsSet(), $v)",
    ];

    private static readonly string[] Values =
    [
        "NULL", "0", "-1", "0.5", "2147483648", "-1e308", "253402300799", "3652058", "(1 / 0)", "(0 / 0)", "true", "''", "','", "'67'", "'123456'",
        "'KEY'", "'Children'", "'(.*)'", "'00:00-24:00'", "'0001-01-01'", "'9999-12-31T23:59:59.9999999'", "'end of 9999'", "'2020-03-29 03:30'",
        "DateParse('0001')", "Now()", "[Measures].[Profit]", "[Measures].[It]",
    ];

    private static readonly string[] Members =
    [
        "[Time].[All Times]", "[Time].[2018].PrevMember", "[Time].[Last 3 months]", "[Time].[Odd]", "[Time].[Nothing]",
        "[Time].CurrentHierarchyMember", "[Time.Weekly].[2021].LastChild", "[Customers].[West coast]", "[Customers].[Name].[Customer 078]",
        "[Measures].[Profit]", "[Measures].[Unit Sales]", "Dimensions(2).DefaultMember", "VisibleRowsSet().Item(0).Item(0)",
    ];

    private static readonly string[] Levels =
    [
        "[Time].[Day]", "[Time.Weekly].[Year]", "[Time].Levels(0)", "[Customers].[Name]", "[Measures].Levels(0)", "[Time].CurrentHierarchyMember.Level",
    ];

    private static readonly string[] Rows =
    [
        "{}", "{[Time].[2020], [Time].[Last 3 months], [Time].[2020]}", "NON EMPTY [Time.Weekly].[Year].Members * {[Customers].[West coast]}",
    ];

    private static readonly MdxEngine Engine = Demo.NewEngine(Demo.Options with
    {
        TimeZone = TimeZoneInfo.FindSystemTimeZoneById("Europe/Riga"),
        Limits = new MdxLimits { MaxRecursionDepth = 30 },
    });

    [Test]
    public void Extreme_arguments_give_values_or_diagnostics()
    {
        var random = new Random(2016);
        int answered = 0;
        for (int iteration = 0; iteration < Fuzzing.Iterations(quick: 150); iteration++)
        {
            string formula = Hole().Replace(
                Templates[iteration % Templates.Length],
                hole => Pick(hole.Value switch { "$v" => Values, "$m" => Members, _ => Levels }));
            answered += Answers($$"""
                WITH MEMBER [Time].[Odd] AS Aggregate([Time.Fiscal].[Year].Members * {[Channel].[Store]}) MEMBER [Time].[Nothing] AS Aggregate({})
                MEMBER [Measures].[It] AS ({{formula}}) SELECT [Measures].[It] ON 0, {{Pick(Rows)}} ON 1 FROM [Sales]
                """) ? 1 : 0;
        }

        Assert.That(answered, Is.GreaterThan(Fuzzing.Iterations(quick: 150) / 2));

        string Pick(string[] choices) => choices[random.Next(choices.Length)];
    }

    [Test]
    public void Any_pattern_gives_a_value_or_a_diagnostic()
    {
        string[] pieces =
        [
            "a", ".", "(", ")", "(?", "(?<", "(?<=", "(?i)", "(?x)", ">", ":", "[", "[^", "]", "&&", "-", "^", "$", "|", "*", "+", "?", "{", "{2}",
            "{99999999999}", "{0,}", "}", @"\", @"\Q", @"\E", @"\p{", @"\pL", @"\W", @"\1", @"\k<", @"\x{10FFFF}", @"\uD83D", @"\0", @"\c", @"\b",
            "😀", " ", "#", "In", "Is",
        ];
        var random = new Random(8);
        for (int iteration = 0; iteration < Fuzzing.Iterations(quick: 300); iteration++)
        {
            string pattern = Fixtures.Quoted(string.Concat(random.GetItems(pieces, random.Next(1, 7))));
            Assert.That(
                Answers($"WITH MEMBER [Measures].[It] AS IIf('aa😀' MATCHES {pattern}, '', ExtractString('a a', {pattern})) SELECT [Measures].[It] ON 0 FROM [Sales]"),
                pattern);
        }
    }

    private static bool Answers(string query)
    {
        try
        {
            CellSet cells = Engine.Execute(query);
            return Enumerable.Range(0, cells.CellCount).All(ordinal => cells.GetCell(ordinal).FormattedValue is not null);
        }
        catch (MdxException)
        {
            return false;
        }
        catch (Exception failure)
        {
            throw new InvalidOperationException(query, failure);
        }
    }

    [GeneratedRegex(@"\$[vml]")]
    private static partial Regex Hole();
}
