using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Scalars;

public class ScalarFunctionTests
{
    private const string Flows = "{[Time].[2019] : [Time].[2021]}";
    private const string Flow = "CASE [Time].CurrentMember.Name WHEN '2019' THEN -100 WHEN '2021' THEN 121 END";

    [TestCase("Round(-2.5)", -2)]
    [TestCase("Round(2.5)", 3)]
    [TestCase("Round(1250, -2)", 1300)]
    [TestCase("Round(1e30)", 1e30)]
    [TestCase("Mod(-7, 3)", 2)]
    [TestCase("Mod(7, -3)", -2)]
    [TestCase("Int(-1e12 - 0.5)", -1000000000001)]
    [TestCase("CInt(2.7)", 3)]
    [TestCase("CInt('2.7')", 3)]
    [TestCase("CInt(2.5)", 2)]
    [TestCase("CInt(3.5)", 4)]
    [TestCase("CByte(200)", 200)]
    [TestCase("Val(' 1 2.5 kg')", 12.5)]
    [TestCase("Val('none')", 0)]
    [TestCase("Val('&HFF')", 255)]
    public void A_number_is_exact(string formula, double expected) => Assert.That(Demo.Value(formula), Is.EqualTo(expected));

    // From Python's statistics.NormalDist.
    [TestCase(0.975, 1.9599639845400536)]
    [TestCase(0.6, 0.2533471031357998)]
    [TestCase(0.0001, -3.7190164854556804)]
    [TestCase(1e-300, -37.0470962993612)]
    public void InverseNormal_is_right_to_twelve_digits(double probability, double expected) =>
        Assert.That(Demo.Value(FormattableString.Invariant($"InverseNormal({probability})")), Is.EqualTo(expected).Within(1e-10).Percent);

    [TestCase("Abs(NULL)")]
    [TestCase("Sqr(NULL)")]
    [TestCase("Power(NULL, 2)")]
    [TestCase("Exp(([Measures].[Unit Sales], [Customers].DefaultMember.Parent))")]
    [TestCase("UCase(NULL)")]
    [TestCase("CBool(NULL)")]
    [TestCase("Year(NULL)")]
    [TestCase("NPV(0.1, {}, 1)")]
    public void A_function_of_nothing_is_empty(string formula) => Assert.That(Demo.Value(formula), Is.Null);

    [TestCase("InStr(1, 'banana', 'AN', 1)", 2)]
    [TestCase("InStr(1, 'banana', 'AN', 0)", 0)]
    [TestCase("InStrRev('banana', 'AN', -1, 1)", 4)]
    [TestCase("StrComp('a', 'A', 1)", 0)]
    [TestCase("StrComp('a', 'z')", -1)]
    [TestCase("Replace('bAnana', 'a', 'o', 1, 2, 1)", "bonona")]
    public void The_compare_flag_follows_VBA(string formula, object expected) => Assert.That(Demo.Value(formula), Is.EqualTo(expected));

    [TestCase("InStr(String(50, 'a') || 'b' || String(50, 'a'), String(40, 'a') || 'b')", 11)]
    [TestCase("InStrRev(String(50, 'a') || 'b' || String(50, 'a'), String(40, 'a') || 'b')", 11)]
    [TestCase("Replace('abc', '', 'x')", "abc")]
    [TestCase("Mid('abc', 2, 2147483647)", "bc")]
    [TestCase("StrReverse('a😀b')", "b😀a")]
    [TestCase("UCase('Maß')", "MASS")]
    [TestCase("Hex(4294967296)", "100000000")]
    [TestCase("Str(Int(-0.0))", " 0")]
    [TestCase("FormatNumber(-1234.5, 1, -1, -1)", "(1,234.5)")]
    [TestCase("FormatNumber(0.125, 2, 0)", ".12")]
    [TestCase("Format('abc', '>')", "ABC")]
    public void Text_functions_hold_at_the_edges(string formula, object expected) => Assert.That(Demo.Value(formula), Is.EqualTo(expected));

    // From Thursday 31 December 2020, 23:59:59, to Sunday 3 January 2021, 00:00:01.
    [TestCase("yyyy", 1)]
    [TestCase("q", 1)]
    [TestCase("m", 1)]
    [TestCase("ww", 1)]
    [TestCase("w", 0)]
    [TestCase("y", 3)]
    [TestCase("d", 2)]
    [TestCase("h", 49)]
    [TestCase("n", 2881)]
    [TestCase("s", 172802)]
    public void DateDiff_counts_boundaries_except_for_days(string interval, int expected)
    {
        const string Earlier = "CDate('2020-12-31 23:59:59')", Later = "CDate('2021-01-03 00:00:01')";

        Assert.That(
            new[] { Demo.Value($"DateDiff('{interval}', {Earlier}, {Later})"), Demo.Value($"DateDiff('{interval}', {Later}, {Earlier})") },
            Is.EqualTo(new[] { expected, -expected }));
    }

    [TestCase("DateSerial(2020, 14, 0)", "2021-01-31")]
    [TestCase("DateAdd('m', 0.5, DateSerial(2021, 2, 1))", "2021-02-15")]
    [TestCase("CDate('November 24, 2019, 3:04:09 PM')", "2019-11-24 15:04:09")]
    [TestCase("CDate(36526.5)", "2000-01-01 12:00:00")]
    [TestCase("Now()", "2021-03-17 10:30:00")]
    [TestCase("Date()", "2021-03-17")]
    [TestCase("Timer()", "37800")]
    [TestCase("CurrentDateString('ddd d')", "Wed 17")]
    public void Dates_are_made_and_read_from_the_clock(string formula, string expected) =>
        Assert.That(Demo.Engine.Evaluate(formula).Value.ToString(), Is.EqualTo(expected));

    [Test]
    public void The_clock_is_read_in_the_time_zone_of_the_engine()
    {
        TimeZoneInfo ahead = TimeZoneInfo.CreateCustomTimeZone("ahead", TimeSpan.FromHours(14), null, null);

        Assert.That(Demo.NewEngine(Demo.Options with { TimeZone = ahead }).Evaluate("Now()").Value.Date, Is.EqualTo(new DateTime(2021, 3, 18, 0, 30, 0)));
    }

    [TestCase("""'["Time"]\.[yyyy]\.["Q"q yyyy]'""", "Q1 2021")]
    [TestCase("""'"[Time].[2030]"'""", null)]
    [TestCase("""'"[Time].[2030].[Q1]"', BEFORE""", "Q1 2021")]
    [TestCase("""'"[Time].[2030]"', AFTER""", null)]
    [TestCase("""'"[Time].[999].[Q4]"', AFTER""", "Q1 2018")]
    [TestCase("""'"[Customers].[USA]"', BEFORE""", null)]
    public void CurrentDateMember_finds_a_member_by_its_name(string arguments, string? expected) =>
        Assert.That(Demo.Names($"{{CurrentDateMember([Time], {arguments})}}").SingleOrDefault(), Is.EqualTo(expected));

    // A loan of 2100 at 10% is repaid by two payments of 1210, or by two of 1100 in advance.
    [TestCase("Pmt(0.1, 2, 2100)", -1210)]
    [TestCase("PV(0.1, 2, -1100, 0, true)", 2100)]
    [TestCase("NPer(0.1, -1210, 2100)", 2)]
    [TestCase("Rate(2, -1210, 2100, 0, false, 0.5)", 0.1)]
    [TestCase("IPmt(0.1, 2, 2, 2100)", -110)]
    [TestCase("PPmt(0.1, 2, 2, 2100)", -1100)]
    [TestCase("IPmt(0.1, 1, 2, 2100, 0, true)", 0)]
    [TestCase("IPmt(0.1, 2, 2, 2100, 0, true)", -100)]
    [TestCase("SYD(1000, 100, 5, 1)", 300)]
    [TestCase("SYD(1000, 100, 5, 5)", 60)]
    [TestCase("DDB(1000, 100, 5, 1)", 400)]
    [TestCase("DDB(1000, 100, 5, 5)", 29.6)]
    [TestCase($"NPV(1, {Flows}, {Flow})", -34.875)]
    [TestCase($"IRR({Flows}, {Flow}, -0.5)", 0.1)]
    [TestCase($"MIRR({Flows}, 0.05, 0.2, {Flow})", 0.1)]
    public void Finance_follows_VBA(string formula, double expected) => Assert.That(Demo.Value(formula), Is.EqualTo(expected).Within(1e-9));

    [TestCase("Left('a', -1)", "MDX3002", "length must be 0 or more")]
    [TestCase("Mid('a', 0)", "MDX3002", "start must be 1 or more")]
    [TestCase("Mod(1, 0)", "MDX3002", "divisor is 0")]
    [TestCase("MonthName(13)", "MDX3002", "from 1 to 12")]
    [TestCase("CDbl('ten')", "MDX3120", "'ten' as a number")]
    [TestCase("CDate('Feb 30, 2019')", "MDX3120", "as a date")]
    [TestCase("DateAdd('day', 1, Now())", "MDX3120", "yyyy, q, m")]
    [TestCase("CurrentDateMember([Time], 'yyyy').Name", "MDX3120", "name of a member")]
    [TestCase("DateAdd('yyyy', 8000, Now())", "MDX3121", "1 to 9999")]
    [TestCase("Rate(10, 100, 100)", "MDX3122", "no rate")]
    public void A_bad_argument_fails_its_cell_and_says_why(string formula, string code, string reason) =>
        Assert.That(Demo.Value(formula), Has.Property(nameof(Diagnostic.Code)).EqualTo(code).And.Property(nameof(Diagnostic.Message)).Contains(reason));

    [TestCase("Space(2000000000)")]
    [TestCase("String(2000000000, 'x')")]
    [TestCase("Replace(Space(100000), ' ', Space(100000))")]
    public void A_text_over_the_limit_is_refused(string formula) =>
        Assert.That(() => Demo.Value(formula), Throws.TypeOf<MdxLimitException>().With.Message.Contains(nameof(MdxLimits.MaxStringLength)));
}
