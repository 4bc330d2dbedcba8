using System.Text;

namespace MdxCompiler.Tests.Sources;

internal sealed class YamlModelTests : FolderFixture
{
    private const string Start = "cubes:\n- name: C\n  source: t.csv\n";

    [SetUp]
    public void WriteData() => Write("t.csv", "Café,N\na,1\n");

    [Test]
    public void ReadsAModelInAnyEncoding([Values("utf-8", "utf-16", "iso-8859-1")] string encoding) =>
        Assert.That(Report(Load(Write("m.yaml", Start + "  dimensions: [Café]\n  measures: [N]", Encoding.GetEncoding(encoding))), "[Café].Children"), Is.EqualTo("a=1"));

    [TestCase("  mesures: [N]", "(4,3): Unknown key 'mesures'. Closest match: measures.")]
    [TestCase("  measures:\n  - { name: M, column: Nn }", "(5,24): The data has no column 'Nn'. Closest match: N.")]
    [TestCase("  measures:\n  - N\n  - n", "(6,5): The name 'n' is used twice")]
    [TestCase("  measures:\n  - { name: N, aggregate: mean }", "(5,27): 'aggregate' must be one of")]
    [TestCase("  measures:\n  - { name: N, date: Day }", "(5,22): Measure 'N' has its own date")]
    [TestCase("  dimensions: [Café]\n  calculated:\n  - { name: X, formula: 1, dimension: Cafe }", "(6,39): Cube 'C' has no dimension 'Cafe'. Closest match: Café.")]
    [TestCase("  calculated:\n  - { name: X, formula: [N] }", "(5,25): 'formula' must be a text.")]
    [TestCase("  read: { dateOrder: first }", "(4,22): 'dateOrder' must be one of dmy, mdy, ymd.")]
    [TestCase("  measures: [N]\n- name: D\n  source: u.csv", "(6,11): There is no file 'u.csv'")]
    [TestCase("  dimensions: [{ name: Measures, column: N }]", "(2,9): Cube 'C' has more than one dimension")]
    [TestCase("  measures: [N]\n\tdimensions: []", "(5): This is not valid YAML. Indent with spaces")]
    [TestCase("  source: again.csv", "(4,3): This is not valid YAML.")]
    [TestCase("  measures: [N", "This is not valid YAML.")]
    [TestCase("  measures: &m [*m]", "(4,17): The alias '*m' has no anchor")]
    public void GivesAMistakeItsLine(string rest, string message) => Assert.That(Refusal(Write("m.yaml", Start + rest)), Does.Contain(" m.yaml (").And.Contain(message));

    [Test]
    public void SharesAListThroughAnAlias()
    {
        MdxEngine engine = Load(Write("m.yaml", Start + "  dimensions: &d [Café]\n- { name: D, source: t.csv, dimensions: *d, measures: [N] }"));
        Assert.That(Report(engine, "[Café].Children", cube: "D"), Is.EqualTo("a=1"));
    }

    [Test]
    public void RefusesAliasesThatMultiply()
    {
        IEnumerable<string> layers = Enumerable.Range(1, 30).Select(layer => $"k{layer}: &a{layer} [*a{layer - 1}, *a{layer - 1}, *a{layer - 1}]");
        Assert.That(Refusal(Write("m.yaml", $"k0: &a0 x\n{string.Join('\n', layers)}")), Does.Contain("aliases expand"));
    }

    [Test]
    public void RefusesEndlessNesting() => Assert.That(Refusal(Write("m.yaml", "cubes:\n" + string.Concat(Enumerable.Repeat("- ", 100_000)))), Does.Contain("nests more than"));
}
