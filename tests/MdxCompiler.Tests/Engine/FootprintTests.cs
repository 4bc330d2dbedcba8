using MdxCompiler.Sources;
using MdxCompiler.Storage;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Engine;

[Category(Repository.SharedCategory)]
public class FootprintTests
{
    [Test]
    public async Task The_columns_of_FoodMart_Sales_take_at_most_32_bytes_a_fact()
    {
        Cube cube = (await ModelFile.ReadCubesAsync(Repository.PathOf("../shared/foodmart/FoodMart.xml"))).Single(cube => cube.Name == "Sales");
        ScanSource[] sources = [.. cube.Facts.Sources.Cast<ScanSource>()];

        long keys = sources.SelectMany(source => source.Facts.Links.Values).Select(link => link.Keys).Distinct().Sum(column => column.Bytes);
        long values = sources.Select(source => source.Column).Distinct().Sum(column => column?.Bytes ?? 0);
        double bytesPerFact = (double)(keys + values) / sources[0].Facts.RowCount;

        await TestContext.Out.WriteLineAsync($"{bytesPerFact} bytes a fact");
        Assert.That(bytesPerFact, Is.InRange(5, 32));
    }
}
