using System.Runtime.CompilerServices;
using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;

namespace MdxCompiler.Catalog;

/// <summary>
/// One text of a store, and what it means for whichever cubes the engine has, now or after a refresh.
/// </summary>
internal sealed class CatalogState(MdxEngine engine, string? text, string storeName)
{
    // Weak, so that replaced data is not kept alive.
    private readonly ConditionalWeakTable<Cube, CubeCatalog> catalogs = [];

    public string? Text => text;

    public CatalogContent Content { get; } = CatalogFormat.Read(text, storeName);

    public IEnumerable<CubeCatalog> Cubes => engine.ModelCubes.Select(Of);

    public Cube Decorate(Cube model) => Of(model).Cube;

    public CubeCatalog Of(string cube)
    {
        ArgumentNullException.ThrowIfNull(cube);
        ImmutableArray<Cube> cubes = engine.ModelCubes;
        return Of(cubes.FirstOrDefault(known => known.Name.Equals(cube, StringComparison.OrdinalIgnoreCase))
            ?? throw new CatalogException(
                CatalogFailure.NotFound,
                Problems.CubeNotFound(cube, Spelling.Hint(cube, cubes.Select(known => known.Name), MdxName.Quote))));
    }

    /// <summary>Everything that is invalid: for each cube a summary, then the reasons.</summary>
    public IEnumerable<Diagnostic> Findings()
    {
        CubeCatalog[] cubes = [.. Cubes];
        IEnumerable<CubeContent> gone = Content.Cubes.Where(saved => !cubes.Any(cube => saved.IsNamed(cube.Name)));
        return cubes.SelectMany(FindingsIn)
            .Concat(gone.Select(saved => new Diagnostic(Problems.CubeIsGone(saved.Name), storeName)));
    }

    private static IEnumerable<Diagnostic> FindingsIn(CubeCatalog cube)
    {
        CatalogMember[] invalid = [.. cube.Members.Where(member => !member.IsValid)];
        Diagnostic[] summary = invalid.Length == 0
            ? []
            : [new(Problems.MembersAreInvalid(cube.Name, [.. invalid.Select(member => member.ToString())]))];
        return summary.Concat(invalid.SelectMany(member => member.Errors))
            .Concat(cube.Reports.Where(report => !report.IsValid)
                .Select(report =>
                    new Diagnostic(Problems.ReportIsInvalid(report.Definition.Name, report.Errors[0].Message))));
    }

    private CubeCatalog Of(Cube model) =>
        catalogs.GetValue(model, _ =>
            new CubeCatalog(engine, new CubeScope(model, engine.Options.Limits), Content.Of(model.Name)));
}
