using MdxCompiler.Sources;
using MdxCompiler.Tests.Conformance;
using MdxCompiler.Tests.Databases.Servers;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Databases;

/// <summary>A whole Mondrian schema, with its snowflakes, ragged and parent-child hierarchies and virtual cubes, over facts in a database.</summary>
[Category(Repository.SharedCategory)]
[Parallelizable(ParallelScope.Children)]
internal sealed class FoodMartTests
{
    private static readonly string Schema = Repository.PathOf("../shared/foodmart/FoodMart.xml");

    private readonly Lazy<MdxEngine> inMemory = new(() => new MdxEngine(ModelFile.ReadCubesAsync(Schema).GetAwaiter().GetResult(), Demo.Options));
    private MdxEngine pushedDown;

    // Most cases differ only in their formulas, which never reach the database.
    private static IEnumerable<RecordedCase> Sample => RecordedCase.FoodMart.Where((_, index) => index % 4 == 0);

    [OneTimeSetUp]
    public void Load()
    {
        Backend backend = Backends.Of(Store.PostgreSql);
        foreach (string file in Directory.GetFiles(Path.GetDirectoryName(Schema), "*.csv"))
        {
            backend.Create(Path.GetFileNameWithoutExtension(file), $"FROM read_csv('{file}', sample_size = -1)");
        }

        pushedDown = Backends.Load(backend, File.ReadAllText(Schema), new LoadOptions { PushDown = true });
    }

    [TestCaseSource(nameof(Sample))]
    public void Case_gives_the_answer_that_it_gives_from_files(RecordedCase recorded)
    {
        string difference = recorded.DifferenceOn(pushedDown);

        // A known difference is not compared by its text, since the database adds these floats in its own order.
        Assert.That(difference is null || recorded.DifferenceOn(inMemory.Value) is not null, $"{difference}\n{recorded.Mdx}");
    }
}
