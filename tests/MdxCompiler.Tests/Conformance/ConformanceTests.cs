using MdxCompiler.Sources;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Conformance;

[Parallelizable(ParallelScope.All)]
public class ConformanceTests
{
    private static readonly HashSet<string> KnownDifferences =
        [.. File.ReadLines(Repository.PathOf("tests/MdxCompiler.Tests/Conformance/known-differences.txt")).Where(line => line is [not '#', ..]).Select(line => line.Split(' ')[0])];

    private static readonly Lazy<MdxEngine> FoodMart = new(() =>
        ModelFile.LoadAsync(Repository.PathOf("../shared/foodmart/FoodMart.xml"), new LoadOptions { Engine = Demo.Options }).GetAwaiter().GetResult());

    [TestCaseSource(typeof(RecordedCase), nameof(RecordedCase.Demo))]
    public void Demo_case_gives_the_recorded_answer(RecordedCase recorded) => Check(recorded, Demo.Engine);

    [Category(Repository.SharedCategory)]
    [TestCaseSource(typeof(RecordedCase), nameof(RecordedCase.FoodMart))]
    public void FoodMart_case_gives_the_recorded_answer(RecordedCase recorded) => Check(recorded, FoodMart.Value);

    private static void Check(RecordedCase recorded, MdxEngine engine) =>
        Assert.That(recorded.DifferenceOn(engine), KnownDifferences.Contains(recorded.Id) ? Is.Not.Null : Is.Null, recorded.Mdx);
}
