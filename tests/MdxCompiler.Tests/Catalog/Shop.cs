using MdxCompiler.Catalog;
using MdxCompiler.Reports;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Catalog;

/// <summary>A cube that is small enough to add up by hand: sales are 10, 20 and 70 (times a scale), and costs 4, 6 and 30.</summary>
internal static class Shop
{
    public const string Name = "Shop";

    public static Cube Build(bool hasRegion = true, int scale = 1, string third = "West")
    {
        CubeBuilder builder = new CubeBuilder(Name).AddDimension("Product")
            .AddMeasure(new MeasureSpec("Sales")).AddMeasure(new MeasureSpec("Cost"))
            .AddCalculatedMember("Profit", "[Measures].[Sales] - [Measures].[Cost]");
        return (hasRegion ? builder.AddDimension("Region") : builder).BuildFromArrays(new Dictionary<string, Array>
        {
            ["Product"] = new[] { "Tea", "Tea", "Coffee" },
            ["Region"] = new[] { "North", "South", third },
            ["Sales"] = new[] { 10 * scale, 20 * scale, 70 * scale },
            ["Cost"] = new[] { 4, 6, 30 },
        });
    }

    public static Task<MdxCatalog> OpenAsync(ICatalogStore store = null) => MdxCatalog.OpenAsync(new MdxEngine([Build()]), store);

    public static MemberKey Key(string name, string dimension = "Measures", string report = null) => new(Name, name, dimension, report);

    public static ReportDefinition Report(string name, params string[] measures) =>
        new() { Name = name, Cube = Name, Columns = [new(measures)], Rows = [new("[Product].[Product]")] };

    public static Task<CatalogMember> AddAsync(this MdxCatalog catalog, string name, string formula, string dimension = "Measures", string report = null) =>
        catalog.DefineAsync(Name, new MemberFormula(name, formula) { Dimension = dimension }, report);

    public static object ValueOf(this MdxCatalog catalog, string formula) => catalog.Engine.Evaluate(formula, cube: Name).Value.ToObject();

    public static string[] NamesOf(this MdxCatalog catalog, MemberKind kind) =>
        [.. catalog.GetMembers(Name).Where(member => member.Kind == kind).Select(member => member.Key.Name)];

    public static CatalogException Refused(CatalogFailure failure, Func<Task> edit)
    {
        CatalogException refusal = Assert.ThrowsAsync<CatalogException>(async () => await edit());
        Assert.That(refusal.Failure, Is.EqualTo(failure), refusal.Message);
        return refusal;
    }
}
