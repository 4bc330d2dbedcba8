using System.Reflection;
using System.Text.RegularExpressions;
using MdxCompiler.Tests.Support;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;

namespace MdxCompiler.Tests.Docs;

[NonParallelizable]
public partial class ReadmeTests
{
    private static string Readme => File.ReadAllText(Repository.PathOf("README.md"));

    [Test]
    public void The_library_example_compiles_and_prints_what_the_readme_says()
    {
        Match example = ExampleAndOutput().Match(Readme);
        MethodInfo main = Compile(example.Groups["code"].Value);
        using var output = new StringWriter { NewLine = "\n" };
        (TextWriter console, string folder) = (Console.Out, Environment.CurrentDirectory);
        try
        {
            Console.SetOut(output);
            Environment.CurrentDirectory = Repository.Root;
            main.Invoke(null, [Array.Empty<string>()]);
        }
        finally
        {
            Console.SetOut(console);
            Environment.CurrentDirectory = folder;
        }

        Assert.That(output.ToString(), Is.EqualTo(example.Groups["output"].Value));
    }

    [Test]
    public void Every_page_is_listed_and_every_link_leads_somewhere()
    {
        string[] pages = Directory.GetFiles(Repository.PathOf("docs"), "*.md");

        IEnumerable<string> broken = pages.Append(Repository.PathOf("README.md"))
            .SelectMany(page => LocalLink().Matches(File.ReadAllText(page)).Select(link => Path.Combine(Path.GetDirectoryName(page), link.Groups[1].Value)))
            .Where(target => !Path.Exists(target));

        Assert.That(broken, Is.Empty);
        Assert.That(pages.Select(page => $"(docs/{Path.GetFileName(page)})").Where(link => !Readme.Contains(link, StringComparison.Ordinal)), Is.Empty);
    }

    private static MethodInfo Compile(string program)
    {
        IEnumerable<MetadataReference> references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator).Select(path => MetadataReference.CreateFromFile(path));
        using var image = new MemoryStream();
        EmitResult result = CSharpCompilation.Create("Example", [CSharpSyntaxTree.ParseText($"using System;\n{program}")], references).Emit(image);
        Assert.That(result.Success, string.Join('\n', result.Diagnostics));
        return Assembly.Load(image.ToArray()).EntryPoint;
    }

    [GeneratedRegex("```csharp\n(?<code>.*?)```\n+```text\n(?<output>.*?)```", RegexOptions.Singleline)]
    private static partial Regex ExampleAndOutput();

    [GeneratedRegex(@"\]\(([\w./-]+\.(?:md|png|txt|yaml))[#)]")]
    private static partial Regex LocalLink();
}
