using MdxCompiler.Reports;

namespace MdxCompiler.Catalog;

/// <summary>
/// Everything that a store holds, for cubes that the model may or may not have. Its properties are those of the file.
/// </summary>
internal sealed record CatalogContent(int Version)
{
    public IReadOnlyList<CubeContent> Cubes { get; init; } = [];

    public CubeContent Of(string cube) => Cubes.FirstOrDefault(known => known.IsNamed(cube)) ?? new CubeContent(cube);

    public CatalogContent With(CubeContent cube) => this with
    {
        Cubes = [.. Cubes.Where(other => !other.IsNamed(cube.Name))
            .Append(cube)
            .Where(kept => !kept.IsEmpty)
            .OrderBy(kept => kept.Name, StringComparer.Ordinal)],
    };
}

/// <summary>What is saved for one cube.</summary>
internal sealed record CubeContent(string Name)
{
    public IReadOnlyList<MemberFormula> TemplateMembers { get; init; } = [];

    public IReadOnlyList<MemberFormula> Members { get; init; } = [];

    public IReadOnlyList<ReportDefinition> Reports { get; init; } = [];

    internal bool IsEmpty => TemplateMembers.Count + Members.Count + Reports.Count == 0;

    public bool IsNamed(string name) => Name.Equals(name, StringComparison.OrdinalIgnoreCase);

    /// <summary>Changes the shared members, or those of a report.</summary>
    public CubeContent WithMembers(
        string? report, Func<IReadOnlyList<MemberFormula>, IEnumerable<MemberFormula>> change) => report is null
        ? this with { Members = [.. change(Members)] }
        : this with
        {
            Reports = [.. Reports.Select(known =>
                known.IsNamed(report) ? known with { Members = [.. change(known.Members)] } : known)]
        };

    public CubeContent Without(MemberKey key) =>
        WithMembers(key.Report, members => members.Where(member => !member.IsNamed(key.Dimension, key.Name)));
}
