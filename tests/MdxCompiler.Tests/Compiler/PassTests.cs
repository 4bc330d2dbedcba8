using System.Text;
using System.Text.RegularExpressions;
using MdxCompiler.Optimization;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Compiler;

/// <summary>
/// Each pass has a file in <c>Passes</c>, of cases in which it fires and in which it must not. A case is a heading,
/// a formula, and the IR. The formula is shown for each city; the heading may name the methods to look at, and
/// other rows and a slicer.
/// </summary>
public partial class PassTests
{
    private const string UpdateVariable = "MDX_UPDATE_DOCS";

    // The axes and the cell loop of stored measures are alike in every case.
    private const string MethodsOfInterest = "(?!Axis0|Axis1|Cells2)";

    private const string Statuses = """
        MEMBER [Status].[Gap] AS [Status].[All Statuses] - [Status].[Done]
        MEMBER [Status].[Some] AS Aggregate({[Status].[Done], [Status].[In Progress]})
        """;

    private static IEnumerable<string> PassNames => Pipeline.Passes.Select(pass => pass.Name);

    [GeneratedRegex(@"^## (?<kind>Fires|Must not fire): .*?(?: \[in (?<methods>.*?)\])?(?: \[on (?<rows>.*?)\])?(?: \[under (?<slicer>.*)\])?\n(?<formula>.*)\n", RegexOptions.Multiline)]
    private static partial Regex Case { get; }

    [TestCaseSource(nameof(PassNames))]
    public void A_pass_does_what_its_snapshots_show(string pass)
    {
        string path = Repository.PathOf($"tests/MdxCompiler.Tests/Compiler/Passes/{pass}.txt");
        string recorded = File.ReadAllText(path).ReplaceLineEndings("\n");
        Match[] cases = [.. Case.Matches(recorded).Cast<Match>()];

        string actual = string.Join('\n', cases.Select(heading => Snapshot(pass, heading)));
        if (Environment.GetEnvironmentVariable(UpdateVariable) == "1")
        {
            File.WriteAllText(path, recorded = actual);
        }

        Assert.That(cases.Select(heading => heading.Groups["kind"].Value).Distinct().Count(), Is.EqualTo(2), "A pass needs both kinds of case.");
        Assert.That(actual, Is.EqualTo(recorded), $"Run this test with {UpdateVariable}=1 to rewrite the file, and review the change.");
    }

    private static string Snapshot(string pass, Match heading)
    {
        string formula = heading.Groups["formula"].Value;
        string cube = heading.Groups["rows"].Success ? $"{heading.Groups["rows"].Value} ON 1 FROM [Issues]"
            : formula.Contains("[Issue]", StringComparison.Ordinal) ? "[Time].[Year].Members ON 1 FROM [Issues]"
            : "[Customers].[City].Members ON 1 FROM [Sales]";
        (string statuses, string where) = heading.Groups["slicer"].Success ? (Statuses, $"WHERE {heading.Groups["slicer"].Value}") : ("", "");
        var stages = Demo.Engine.Explain($"WITH MEMBER [Measures].[It] AS {formula} {statuses} SELECT [Measures].[It] ON 0, {cube} {where}").IrAfterPasses.ToList();
        int place = stages.FindIndex(stage => stage.Key == pass);
        string methods = heading.Groups["methods"].Success ? heading.Groups["methods"].Value : MethodsOfInterest;
        string before = Only(methods, stages[place - 1].Value);
        string after = Only(methods, stages[place].Value);
        bool fires = heading.Groups["kind"].Value == "Fires";

        Assert.That(after, fires ? Is.Not.EqualTo(before) : Is.EqualTo(before), heading.Value);
        var snapshot = new StringBuilder(heading.Value).Append(fires ? "-- before\n" : "-- before and after\n").Append(before);
        return (fires ? snapshot.Append("-- after\n").Append(after) : snapshot).ToString();
    }

    private static string Only(string methods, string ir) =>
        string.Concat(ir.Split("\n\n").Where(method => Regex.IsMatch(method, $"^(?:{methods})")).Select(Shortened));

    private static string Shortened(string method) => method.TrimEnd().Split('\n') switch
    {
        { Length: > 100 } lines => $"{string.Join('\n', lines[..4])}\n  ... {lines.Length - 4} more lines\n",
        var lines => $"{string.Join('\n', lines)}\n",
    };
}
