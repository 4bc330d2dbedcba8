using MdxCompiler.AspNetCore.Http;
using MdxCompiler.AspNetCore.Messages;
using MdxCompiler.Catalog;
using MdxCompiler.Reports;
using static System.Net.HttpStatusCode;

namespace MdxCompiler.AspNetCore.Routes;

/// <summary>
/// Reads and changes the saved members and reports. An update or a deletion quotes the version that its author saw.
/// </summary>
internal sealed class CatalogRoutes(MdxCatalog catalog)
{
    public static void Map(RouteGroupBuilder reading, RouteGroupBuilder editing, MdxCatalog catalog)
    {
        var routes = new CatalogRoutes(catalog);
        reading = reading.MapGroup("catalog").WithTags("Catalog");
        editing = editing.MapGroup("catalog").WithTags("Catalog");

        reading.MapGet("members", routes.ListMembers)
            .Describe("getCalculatedMembers", "Lists a cube's calculated members, valid or not.", NotFound);
        reading.MapGet("members/usage", routes.GetUsage)
            .Describe("getUsage", "Lists the members and reports that name a member.", NotFound);
        editing.MapPost("members", routes.Define).Describe(
            "defineMember", "Adds a member to a cube or to a saved report.", NotFound, Conflict, ServiceUnavailable);
        editing.MapPut("members", routes.Update).Describe(
            "updateMember",
            "Replaces a member's definition; a new name renames it.",
            NotFound,
            Conflict,
            ServiceUnavailable);
        editing.MapDelete("members", routes.Delete).Produces((int)NoContent)
            .Describe("deleteMember", "Deletes a member that nothing uses.", NotFound, Conflict, ServiceUnavailable);
        editing.MapPost("members/move", routes.Move).Describe(
            "moveMember",
            "Makes a user-defined member specific to a saved report.",
            NotFound,
            Conflict,
            ServiceUnavailable);

        reading.MapGet("reports", routes.ListReports)
            .Describe("getReports", "Lists a cube's saved reports, valid or not.", NotFound);
        editing.MapPost("reports", routes.AddReport)
            .Describe("addReport", "Saves a new report.", NotFound, Conflict, ServiceUnavailable);
        editing.MapPut("reports", routes.UpdateReport).Describe(
            "updateReport", "Replaces a saved report; a new name renames it.", NotFound, Conflict, ServiceUnavailable);
        editing.MapDelete("reports", routes.DeleteReport).Produces((int)NoContent)
            .Describe("deleteReport", "Deletes a report with its members.", NotFound, Conflict, ServiceUnavailable);

        editing.MapPost("revalidate", routes.Revalidate)
            .Describe("revalidate", "Reads the store again, and says what is invalid.", ServiceUnavailable);
    }

    private Reply<MemberEntries> ListMembers(string cube) =>
        new(new MemberEntries([.. catalog.GetMembers(cube).Select(MemberEntry.Of)]));

    private Reply<MemberUsage> GetUsage([AsParameters] MemberAddress member) => new(catalog.GetUsage(member.ToKey()));

    private async Task<Reply<MemberEntry>> Define(
        string cube, string? report, Body<MemberFormula> body, CancellationToken aborted) =>
        new(MemberEntry.Of(await catalog.DefineAsync(cube, body.Value, report, aborted)));

    private async Task<Reply<MemberEntry>> Update(
        [AsParameters] MemberAddress member, string version, Body<MemberFormula> body, CancellationToken aborted) =>
        new(MemberEntry.Of(await catalog.UpdateAsync(member.ToKey(), version, body.Value, aborted)));

    private async Task<IResult> Delete([AsParameters] MemberAddress member, string version, CancellationToken aborted)
    {
        await catalog.DeleteAsync(member.ToKey(), version, aborted);
        return TypedResults.NoContent();
    }

    private async Task<Reply<MemberEntry>> Move(
        [AsParameters] MemberAddress member, string toReport, CancellationToken aborted) =>
        new(MemberEntry.Of(await catalog.MoveToReportAsync(member.ToKey(), toReport, aborted)));

    private Reply<ReportEntries> ListReports(string cube) =>
        new(new ReportEntries([.. catalog.GetReports(cube).Select(ReportEntry.Of)]));

    private async Task<Reply<ReportEntry>> AddReport(Body<ReportDefinition> body, CancellationToken aborted) =>
        new(ReportEntry.Of(await catalog.AddReportAsync(body.Value, aborted)));

    private async Task<Reply<ReportEntry>> UpdateReport(
        string cube, string name, string version, Body<ReportDefinition> body, CancellationToken aborted) =>
        new(ReportEntry.Of(await catalog.UpdateReportAsync(name, version, body.Value with { Cube = cube }, aborted)));

    private async Task<IResult> DeleteReport(string cube, string name, string version, CancellationToken aborted)
    {
        await catalog.DeleteReportAsync(cube, name, version, aborted);
        return TypedResults.NoContent();
    }

    private async Task<Reply<Findings>> Revalidate(CancellationToken aborted) =>
        new(new Findings(Finding.Of(await catalog.RevalidateAsync(aborted))));
}
