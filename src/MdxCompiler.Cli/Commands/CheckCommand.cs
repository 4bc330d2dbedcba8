using System.CommandLine;
using MdxCompiler.Catalog;
using MdxCompiler.Cli.Output;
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
                CatalogMember[] members = [.. cubes.SelectMany(known => catalog.GetMembers(known.Name))];
                foreach (CatalogMember member in members.Where(member => member.IsValid))
                {
                    ReportWarnings(catalog, member, cancellationToken);
                }

                int reports = cubes.Sum(known => catalog.GetReports(known.Name).Count);
                return Report(
                    findings,
                    $"Valid: {Count(members.Length, "calculated member")} and {Count(reports, "saved report")}.");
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

    private static void ReportWarnings(MdxCatalog catalog, CatalogMember member, CancellationToken cancellationToken)
    {
        MemberKey key = member.Key;
        var context = new FormulaContext(key.Cube)
        {
            Dimension = key.Dimension,
            Name = key.Name,
            OtherMembers = key.Report is null ? [] : catalog.GetReport(key.Cube, key.Report).Definition.Members,
        };
        MdxEditor editor = MdxEditor.ForFormula(catalog.Engine, context);
        foreach (Diagnostic finding in editor.Check(member.Definition.Formula, cancellationToken))
        {
            if (finding.Severity == DiagnosticSeverity.Warning)
            {
                Console.Error.WriteLine(TerminalText.EscapeLines($"warning in {member}: {finding}"));
            }
        }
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
