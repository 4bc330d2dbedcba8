namespace MdxCompiler.Tests.Members;

public class OperatorTests
{
    // Nothing was sold in Israel in 2021, so this is an empty that the compiler cannot foresee.
    private const string Empty = "(Measures.Units, Place.IL, Time.[2021])";

    [TestCase($"{Empty} + 2", 2)]
    [TestCase($"{Empty} - 2", -2)]
    [TestCase($"{Empty} * 2", null)]
    [TestCase($"{Empty} / 2", null)]
    [TestCase($"2 / {Empty}", double.PositiveInfinity)]
    [TestCase($"{Empty} = 0 OR {Empty} <> 0 OR {Empty} < 1", false)]
    [TestCase($"'a' || {Empty} || NULL", "a")]
    [TestCase($"CoalesceEmpty({Empty}, NullValue(), 'none')", "none")]
    [TestCase($"CAST({Empty} AS STRING)", null)]
    [TestCase($"CAST({Empty} AS BOOLEAN)", false)]
    public void EmptyFollowsMondriansRules(string formula, object? expected) => Assert.That(Company.Value(formula), Is.EqualTo(expected));

    [TestCase("'a' + 'b'", "ab")]
    [TestCase("'Q' || 1 || '/' || 1.5 || '/' || Measures.Units", "Q1/1.5/63")]
    [TestCase("2 ^ 10", 1024)]
    [TestCase("-7 % 4", -3)]
    [TestCase("'B' < 'a'", true)]
    [TestCase("DateSerial(2020, 1, 2) > DateSerial(2020, 1, 1)", true)]
    [TestCase("IIf(1 = 2, 1, 'mixed')", "mixed")]
    [TestCase("IIf(1 = 1, NULL, 1 = 1)", false)]
    [TestCase("IIf(1 = 2, Place.US, Place.MX).Name", "MX")]
    [TestCase("CASE Place.US.Level WHEN Place.City THEN 1 WHEN Place.Country THEN 2 END", 2)]
    [TestCase("CASE Place.MX WHEN Place.IL THEN 1 WHEN Place.MX.DF THEN 2 END", 2)]
    [TestCase("(Place.US, Time.[2020]) IS (Time.[2020], Place.US)", true)]
    [TestCase("Place IS Place.[All Places]", false)]
    public void OperatorsTakeEveryKindOfOperand(string formula, object expected) => Assert.That(Company.Value(formula), Is.EqualTo(expected));

    [TestCase("CAST(-1.9 AS INTEGER)", -1)]
    [TestCase("CAST(' 1e2 ' AS NUMERIC)", 100)]
    [TestCase("CAST(1 + 1 AS STRING)", "2.0")]
    [TestCase("CAST(0.10 AS STRING)", "0.10")]
    [TestCase("CAST(Measures.Sales AS STRING)", "6")]
    [TestCase("CAST(CAST(7.8 AS INTEGER) AS STRING)", "7")]
    [TestCase("CAST(-1 AS BOOLEAN)", false)]
    [TestCase("CAST('TRUE' AS BOOLEAN)", true)]
    public void CastConvertsAsMondrianDoes(string formula, object expected) => Assert.That(Company.Value(formula), Is.EqualTo(expected));

    [Test]
    public void CastRefusesATextThatIsNoNumber() => Assert.That(((Diagnostic)Company.Value("CAST('1.5' AS INTEGER)")).Message, Does.EndWith("Cannot convert '1.5' to INTEGER."));
}
