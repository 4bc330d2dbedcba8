namespace MdxCompiler.AspNetCore.Tests.Support;

/// <summary>A cube that is small enough to add up by eye: Latvia has 10 + 20 + 5 = 35, and Norway 40.</summary>
internal static class Shop
{
    public const string Amounts = "SELECT [Measures].[Amount] ON 0, [Place].[Country].Members ON 1 FROM [Shop]";

    public static Cube Build() => new CubeBuilder("Shop")
        .AddDimension("Place", [new LevelSpec("Country"), new LevelSpec("City")])
        .AddDimension("Item")
        .AddMeasure(new MeasureSpec("Amount") { Format = "0.0" })
        .AddCalculatedMember("Twice", "[Measures].[Amount] * 2")
        .BuildFromArrays(new Dictionary<string, Array>
        {
            ["Country"] = new[] { "Latvia", "Latvia", "Latvia", "Norway" },
            ["City"] = new[] { "Riga", "Riga", "Cēsis", "Oslo" },
            ["Item"] = new[] { "Tea", "=Jam", "Tea", "Tea" },
            ["Amount"] = new[] { 10, 20, 5, 40 },
        });
}
