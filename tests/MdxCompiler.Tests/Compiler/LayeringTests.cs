using System.Text.RegularExpressions;
using MdxCompiler.Tests.Support;
using NetArchTest.Rules;

namespace MdxCompiler.Tests.Compiler;

/// <summary>Holds the order of the core's folders. It goes by files, since a public type keeps its namespace wherever it lies.</summary>
public partial class LayeringTests
{
    // Each uses only those in the rows above its own.
    private static readonly string[][] Layers =
    [
        ["Diagnostics"],
        ["Limits"],
        ["Caching", "Syntax"],
        ["Model"],
        ["Formatting", "Storage"],
        ["Building", "Runtime"],
        ["Results", "Binding"],
        ["Linting", "Ir"],
        ["Lowering"],
        ["Optimization"],
        ["Interpretation", "CodeGen"],
        ["Functions"],
        ["Engine"],
        ["Editing"],
        ["Reports"],
        ["Catalog"],
    ];

    private static readonly string Core = Repository.PathOf("src/MdxCompiler");

    private static IEnumerable<string> Folders => Layers.SelectMany(layer => layer);

    [GeneratedRegex(@"^(?:public|internal) (?:[a-z]+ )*?(?:class|struct|interface|enum|record(?! struct)|delegate \S+) (\w+)", RegexOptions.Multiline)]
    private static partial Regex Declaration { get; }

    [Test]
    public void Every_type_lies_in_a_folder_that_has_its_place()
    {
        IEnumerable<Type> declared = typeof(MdxEngine).Assembly.GetTypes()
            .Where(type => !type.IsNested && type.Namespace?.StartsWith("MdxCompiler", StringComparison.Ordinal) == true);

        Assert.That(Folders.SelectMany(TypesIn), Is.EquivalentTo(declared));
    }

    [TestCaseSource(nameof(Folders))]
    public void A_folder_uses_only_those_above_it(string folder)
    {
        IEnumerable<string> forbidden = Layers.SkipWhile(layer => !layer.Contains(folder)).SelectMany(layer => layer).Except([folder]);

        Assert.That(Users(folder, [.. forbidden.SelectMany(TypesIn).Select(type => type.FullName)]), Is.Empty);
    }

    [Test]
    public void Only_code_generation_knows_Roslyn() =>
        Assert.That(Folders.Where(folder => Users(folder, ["Microsoft.CodeAnalysis"]).Any()), Is.EqualTo(new[] { "CodeGen" }));

    private static IEnumerable<Type> TypesIn(string folder)
    {
        HashSet<string> names =
        [
            .. from file in Directory.EnumerateFiles(Path.Combine(Core, folder), "*.cs", SearchOption.AllDirectories)
               from declaration in Declaration.Matches(File.ReadAllText(file))
               select declaration.Groups[1].Value,
        ];
        return typeof(MdxEngine).Assembly.GetTypes().Where(type => !type.IsNested && names.Contains(type.Name.Split('`')[0]));
    }

    private static IEnumerable<string> Users(string folder, string[] dependencies)
    {
        string names = string.Join('|', TypesIn(folder).Select(type => Regex.Escape(type.Name)));
        return Types.InAssembly(typeof(MdxEngine).Assembly).That().AreNotNested().And().HaveNameMatching($"^({names})$")
            .And().HaveDependencyOnAny(dependencies).GetTypes().Select(type => type.FullName);
    }
}
