using MdxCompiler.Sources;
using MdxCompiler.Tests.Conformance;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Databases;

[Category(Backends.Category)]
[Parallelizable(ParallelScope.Children)]
[TestFixture(Store.PostgreSql, false)]
[TestFixture(Store.ClickHouse, false)]
[TestFixture(Store.Parquet, true)]
[TestFixture(Store.PostgreSql, true)]
[TestFixture(Store.ClickHouse, true)]
[TestFixture(Store.CurrentClickHouse, true)]
internal sealed class DatabaseConformanceTests(Store store, bool pushDown)
{
    private MdxEngine engine;

    [OneTimeSetUp]
    public void Load() => engine = Backends.Load(Backends.Of(store), Backends.DemoModel(store), new LoadOptions { PushDown = pushDown });

    [TestCaseSource(typeof(RecordedCase), nameof(RecordedCase.Demo))]
    public void Demo_case_gives_the_answer_that_it_gives_from_files(RecordedCase recorded)
    {
        string difference = recorded.DifferenceOn(engine);

        Assert.That(difference, Is.EqualTo(difference is null ? null : recorded.DifferenceOn(Demo.Engine)), recorded.Mdx);
    }
}
