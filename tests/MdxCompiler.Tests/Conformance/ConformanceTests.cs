using MdxCompiler.Sources;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Conformance;

[Parallelizable(ParallelScope.All)]
public class ConformanceTests
{
    private static readonly HashSet<string> KnownDifferences =
        [.. File.ReadLines(Repository.PathOf("tests/MdxCompiler.Tests/Conformance/known-differences.txt")).Where(line => line is [not '#', ..]).Select(line => line.Split(' ')[0])];

    private static readonly Lazy<Tiers> FoodMart = new(() => new Tiers(
        ModelFile.ReadCubesAsync(Repository.PathOf("../shared/foodmart/FoodMart.xml")).GetAwaiter().GetResult(), Demo.Options));

    // Each case takes two compilations, so the quick suite has a sample and the others come with FoodMart's.
    private static IEnumerable<TestCaseData> DemoCasesForAllTiers => RecordedCase.Demo.Select((recorded, index) =>
        index % 12 == 0 ? new TestCaseData(recorded) : new TestCaseData(recorded).SetCategory(Repository.SharedCategory));

    [TestCaseSource(typeof(RecordedCase), nameof(RecordedCase.Demo))]
    public void Demo_case_gives_the_recorded_answer(RecordedCase recorded) => Check(recorded, Tiers.OfDemo.Engine);

    [TestCaseSource(nameof(DemoCasesForAllTiers))]
    public void Demo_case_is_the_same_in_all_tiers(RecordedCase recorded) => Tiers.OfDemo.AssertSame(recorded.Mdx);

    [Category(Repository.SharedCategory)]
    [TestCaseSource(typeof(RecordedCase), nameof(RecordedCase.FoodMart))]
    public void FoodMart_case_gives_the_recorded_answer_in_all_tiers(RecordedCase recorded)
    {
        Check(recorded, FoodMart.Value.Engine);
        FoodMart.Value.AssertSame(recorded.Mdx);
    }

    private static void Check(RecordedCase recorded, MdxEngine engine) =>
        Assert.That(recorded.DifferenceOn(engine), KnownDifferences.Contains(recorded.Id) ? Is.Not.Null : Is.Null, recorded.Mdx);
}
