using MdxCompiler.Tests.Reports;
using static MdxCompiler.Tests.Sets.Shorthand;

namespace MdxCompiler.Tests.Sets;

internal sealed class StatisticsTests
{
    // Over the categories, X is 1 to 8, and Y is 2, 4, 4, 4, 5, 5, 7, 9: a mean of 5, squared deviations of 32, and products with X's of 34.
    private const string X = "Rank($Product, $Categories)";
    private const string Y = $"Val(Mid('24445579', {X}, 1))";
    private const string OddY = $"IIf(Mod({X}, 2) = 1, {Y}, NULL)";

    [TestCase($"VarP($Categories, {Y})", 4)]
    [TestCase($"Variance($Categories, {Y})", 32.0 / 7)]
    [TestCase($"StdevP($Categories, {Y})", 2)]
    [TestCase($"StdevP($Categories, {Y} + 1000000000)", 2)]
    [TestCase($"Var($Categories, {OddY})", 13.0 / 3)]
    [TestCase($"Covariance($Categories, {Y}, {X})", 34.0 / 8)]
    [TestCase($"CovarianceN($Categories, {Y}, {X})", 34.0 / 7)]
    [TestCase($"Power(Correlation($Categories, {Y}, {X}), 2)", 34.0 * 34 / (32 * 42))]
    [TestCase($"LinRegSlope($Categories, {Y}, {X})", 34.0 / 42)]
    [TestCase($"LinRegSlope($Categories, {OddY}, {X})", 0.8)]
    [TestCase($"LinRegIntercept($Categories, {Y}, {X})", 5 - (4.5 * 34 / 42))]
    [TestCase($"LinRegPoint(4.5, $Categories, {Y}, {X})", 5)]
    [TestCase($"LinRegR2($Categories, {Y}, {X})", 34.0 * 34 / (32 * 42))]
    [TestCase($"LinRegVariance($Categories, {Y}, {X})", (32 - (34.0 * 34 / 42)) / 6)]
    [TestCase($"Median($Categories, {Y})", 4.5)]
    [TestCase($"Percentile($Categories, {Y}, 90)", 7.6)]
    [TestCase($"Percentile($Categories, {Y}, 150)", 9)]
    [TestCase($"FirstQ($Categories, {X})", 3.5)]
    [TestCase($"ThirdQ($Categories, {Y})", 8)]
    [TestCase($"ThirdQ(Head($Categories, 7), {X})", 6)]
    [TestCase($"Avg($Categories, {OddY})", 4.5)]
    [TestCase($"Rank($Juice, $Categories, {Y})", 5)]
    [TestCase($"Rank($Juice, $Categories, {OddY})", 5)]
    [TestCase("Rank($Tea, $Families)", 0)]
    [TestCase("Median($Families, IIf($Product IS $Drink, 0 / 0, $Units))", 9938)]
    [TestCase("Var({$Tea}, $Units)", double.NaN)]
    [TestCase("LinRegSlope($Families, $Units, 3)", double.NaN)]
    public void Has_the_textbook_value(string formula, double expected) => Assert.That(Value(formula), Is.EqualTo(expected).Within(1e-9));

    [TestCase("Stdev($None, $Units)")]
    [TestCase("StdevP($Families, NULL)")]
    [TestCase("Var($None, $Units)")]
    [TestCase("Median($Families, NULL)")]
    [TestCase("FirstQ($None, $Units)")]
    [TestCase("Aggregate($None, $Buyers)")]
    [TestCase("Correlation($None, $Units, $Buyers)")]
    [TestCase("LinRegSlope($None, $Units, $Buyers)")]
    [TestCase($"Covariance($Categories, {OddY}, {X})")]
    [TestCase("Rank($Null, $Families)")]
    public void Nothing_gives_empty(string formula) => Assert.That(Value(formula), Is.Null);

    [Test]
    public void Min_and_Max_pass_dates_through() => Assert.Multiple(() =>
    {
        Assert.That(Value($"Min($Categories, DateSerial(2020, 5, {Y}))"), Is.EqualTo(new DateTime(2020, 5, 2)));
        Assert.That(Value($"Max($Categories, DateSerial(2020, 5, {Y}))"), Is.EqualTo(new DateTime(2020, 5, 9)));
    });

    [Test]
    public void Aggregate_counts_once_what_an_aggregate_member_shares_with_the_rest() => Assert.That(
        Value("Aggregate({$Drink} * {[Customers].[West coast], [Customers].[USA].[CA], [Customers].[Latvia]}, $Buyers)"),
        Is.EqualTo(DemoFacts.CustomersOf(sale => sale.Family == "Drink" && (sale.IsWestCoast || sale.Country == "Latvia"))));

    [Test]
    public void Aggregate_counts_distinct_values_in_just_the_given_tuples() => Assert.That(
        Value("Aggregate({($Drink, $Online), ($Food, [Channel].[Wholesale])}, $Buyers)"),
        Is.EqualTo(DemoFacts.CustomersOf(sale => sale is { Family: "Drink", Channel: "Online" } or { Family: "Food", Channel: "Wholesale" })));
}
