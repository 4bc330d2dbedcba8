using MdxCompiler.Sources;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Members;

/// <summary>
/// A tiny schema with a ragged hierarchy, a parent-child one, a null key and a virtual cube.
/// Its six sales are of 1, 2, 4, 8, 16 and 32 units, so that a total tells which of them it holds.
/// </summary>
internal static class Company
{
    private static readonly Lazy<MdxEngine> LazyEngine = new(() =>
        ModelFile.LoadAsync(Repository.PathOf("tests/MdxCompiler.Tests/Members/Fixtures/company.xml")).GetAwaiter().GetResult());

    public static MdxEngine Engine => LazyEngine.Value;

    public static object Value(string formula, string where = null, string cube = "Sales") => Engine.Evaluate(formula, where, cube).Value.ToObject();

    public static object[] Cells(string mdx) => Engine.Execute(mdx).Values();

    /// <summary>The names of a set's members, with spaces between them.</summary>
    public static string Names(string set, string with = null, string cube = "Sales") =>
        string.Join(' ', Engine.Execute($"{(with is null ? "" : $"WITH {with} ")}SELECT {set} ON 0 FROM {cube}").Axes[0].SelectMany(tuple => tuple).Select(member => member.Name));
}
