using System.Text;
using System.Text.RegularExpressions;
using MdxCompiler.Binding;
using MdxCompiler.Functions;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Scalars;

public partial class FunctionReferenceTests
{
    private const string UpdateVariable = "MDX_UPDATE_DOCS";

    private const string Introduction = """
        # Functions

        Every built-in function and operator. Names match in any letter case, `[x]` is optional and `x...` repeats.
        The results are from the Sales cube of `samples/demo`, or its Issues cube where an example names `[Issue]`.
        The clock stands at 2021-03-17 10:30, and numbers are shown to ten digits.
        A test writes this page from the definitions, so [change those](adding-a-function.md) and not the page.
        A host can [add its own functions](host-functions.md).

        """;

    private static readonly Lazy<Dictionary<FunctionDefinition, Lazy<string>>> Results =
        new(() => BuiltInFunctions.Table.All.ToDictionary(function => function, function => new Lazy<string>(() => FunctionExample.ResultOf(function))));

    [Test]
    public void Every_example_runs()
    {
        using (Assert.EnterMultipleScope())
        {
            foreach (Lazy<string> result in Results.Value.Values)
            {
                Assert.That(() => result.Value, Throws.Nothing);
            }
        }
    }

    [Test]
    public void The_page_is_up_to_date()
    {
        string path = Repository.PathOf("docs/functions.md");
        string page = WritePage();
        if (Environment.GetEnvironmentVariable(UpdateVariable) == "1")
        {
            File.WriteAllText(path, page);
        }

        Assert.That(File.ReadAllText(path).ReplaceLineEndings("\n"), Is.EqualTo(page), $"Run this test with {UpdateVariable}=1 to rewrite docs/functions.md.");
    }

    [Test]
    [Category(Repository.SharedCategory)]
    public void Every_function_of_Mondrian_is_known()
    {
        string[] names = [.. MondrianName().Matches(File.ReadAllText(Repository.PathOf("../shared/mondrian-functions.txt"))).Select(match => match.Value)];

        // AS is part of the grammar here.
        Assert.That(names, Has.Length.GreaterThan(200));
        Assert.That(names.Where(name => name != "AS" && BuiltInFunctions.Table.Named(name) is []), Is.Empty);
    }

    private static string WritePage()
    {
        IGrouping<string, FunctionDefinition>[] families =
            [.. BuiltInFunctions.Table.All.GroupBy(function => function.Family).OrderBy(family => family.Key, StringComparer.OrdinalIgnoreCase)];
        var page = new StringBuilder(Introduction.ReplaceLineEndings("\n")).Append('\n');
        page.AppendJoin(" · ", families.Select(family => $"[{family.Key}](#{AnchorOf(family.Key)})")).Append('\n');
        foreach (IGrouping<string, FunctionDefinition> family in families)
        {
            page.Append("\n## ").Append(family.Key).Append("\n\n| Function | Meaning | With empty input | Example | Result |\n|---|---|---|---|---|\n");

            // Overloads that differ in nothing but their types read alike, and are listed once.
            page.AppendJoin("", family.OrderBy(function => function.Name, StringComparer.OrdinalIgnoreCase).Select(RowOf).Distinct());
        }

        return page.ToString();
    }

    private static string RowOf(FunctionDefinition function)
    {
        string[] cells = [$"`{function.Signature}`", function.Description, function.EmptyBehaviour ?? "", $"`{function.Example}`", Results.Value[function].Value];
        return $"| {string.Join(" | ", cells.Select(cell => cell.Replace("|", "\\|", StringComparison.Ordinal).ReplaceLineEndings(" ")))} |\n";
    }

    private static string AnchorOf(string heading) =>
        string.Concat(heading.ToLowerInvariant().Replace(' ', '-').Where(letter => char.IsLetterOrDigit(letter) || letter == '-'));

    [GeneratedRegex(@"IS (EMPTY|NULL)\b|\w+")]
    private static partial Regex MondrianName();
}
