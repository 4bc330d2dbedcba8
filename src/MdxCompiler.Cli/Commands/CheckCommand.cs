using System.CommandLine;
using MdxCompiler.Catalog;
using MdxCompiler.Editing;

namespace MdxCompiler.Cli.Commands;

internal static class CheckCommand
{
    public static Command Create()
    {
        var command = new Command("check", "Validates a formula, or every calculated member and saved report.");
        var model = new ModelOptions(command);
        var formula = new Argument<string?>("FORMULA")
        {
            Description = "The formula of a calculated measure.",
            Arity = ArgumentArity.ZeroOrOne
        };
        var cube =
            new Option<string?>("--cube") { Description = "The cube of the formula; needed if the model has several." };
        command.Add(formula);
        command.Add(cube);
        command.SetAction(async (parsed, cancellationToken) =>
        {
            string? text = parsed.GetValue(formula);
            string? cubeName = parsed.GetValue(cube);
            if (text is null && cubeName is not null)
            {
                return BadUsage("--cube needs a formula to check.");
            }

            MdxCatalog catalog = await model.OpenCatalogAsync(parsed, cancellationToken);
            IReadOnlyList<Cube> cubes = catalog.Engine.Cubes;
            if (text is null)
            {
                IReadOnlyList<Diagnostic> findings = await catalog.RevalidateAsync(cancellationToken);
                int members = cubes.Sum(known => catalog.GetMembers(known.Name).Count);
                int reports = cubes.Sum(known => catalog.GetReports(known.Name).Count);
                return Report(
                    findings, $"Valid: {Count(members, "calculated member")} and {Count(reports, "saved report")}.");
            }

            cubeName ??= cubes is [var only] ? only.Name : null;
            return cubeName is null
                ? BadUsage($"Give --cube, with one of {string.Join(", ", cubes)}.")
                : Report(
                    MdxEditor.ForFormula(catalog.Engine, new FormulaContext(cubeName)).Check(text, cancellationToken),
                    "The formula is valid.");
        });
        return command;
    }

    private static string Count(int count, string noun) =>
        FormattableString.Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");

    private static int BadUsage(string message)
    {
        Console.Error.WriteLine(message);
        return ExitCode.BadUsage;
    }

    private static int Report(IReadOnlyList<Diagnostic> findings, string success)
    {
        foreach (Diagnostic finding in findings)
        {
            Console.Error.WriteLine(finding.Severity == DiagnosticSeverity.Warning ? $"warning {finding}" : finding);
        }

        if (findings.Any(finding => finding.Severity == DiagnosticSeverity.Error))
        {
            return ExitCode.BadInput;
        }

        Console.WriteLine(success);
        return ExitCode.Success;
    }
}
