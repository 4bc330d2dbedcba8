using System.Net;
using MdxCompiler.AspNetCore.Http;
using MdxCompiler.Reports;

namespace MdxCompiler.AspNetCore.Routes;

/// <summary>Each of these turns a report into another one; the caller holds the definition.</summary>
internal static class ReportRoutes
{
    public static void Map(RouteGroupBuilder reading, MdxServer server)
    {
        RouteGroupBuilder group = reading.MapGroup("reports").WithTags("Reports");
        ReportRunner runner = server.Reports;
        Post<MemberStep>(
            "drill-into",
            "drillInto",
            "Opens a member, or splits a measure by a level.",
            (step, aborted) =>
                runner.DrillInto(step.Report, step.Member, step.Level, aborted));
        Post<MemberStep>("collapse", "collapse", "Closes a member or a measure again.", (step, _) =>
            runner.Collapse(step.Report, step.Member));
        Post<CellStep>(
            "drill-across",
            "drillAcross",
            "Narrows a report to a row, column or cell, and breaks that down by a level.",
            (step, _) =>
                runner.DrillAcross(step.Report, step.CheckedCell(), step.Level));
        Post<CellStep>(
            "drill-through",
            "drillThrough",
            "Makes the report of a level's members behind a cell.",
            (step, aborted) =>
                runner.DrillThrough(step.Report, step.CheckedCell(), step.Level, aborted));
        Post<CalculationStep>(
            "add-calculation",
            "addCalculation",
            "Adds a standard calculation as a report-specific measure.",
            (step, _) =>
                runner.AddCalculation(step.Report, step.Calculation));
        Post<RenameStep>(
            "rename-member",
            "renameMember",
            "Renames a calculated member wherever a report names it.",
            (step, _) =>
                runner.RenameMember(step.Report, step.Member, step.Name));

        void Post<TStep>(
            string path, string id, string summary, Func<TStep, CancellationToken, ReportDefinition> derive) => group
            .MapPost(path, (Body<TStep> body, CancellationToken aborted) =>
                server.Queries.RunAsync(() => ApiJson.Reply(derive(body.Value, aborted)), aborted))
            .Describe(id, summary, HttpStatusCode.TooManyRequests);
    }

    private sealed record MemberStep(ReportDefinition Report, string Member, string? Level = null);

    private sealed record RenameStep(ReportDefinition Report, string Member, string Name);

    private sealed record CellStep(ReportDefinition Report, IReadOnlyList<string> Cell, string Level)
    {
        public IReadOnlyList<string> CheckedCell() =>
            Cell.All(name => name is not null)
                ? Cell
                : throw HttpProblems.Invalid("\"cell\" must list members' unique names.");
    }

    private sealed record CalculationStep(ReportDefinition Report, StandardCalculation Calculation);
}
