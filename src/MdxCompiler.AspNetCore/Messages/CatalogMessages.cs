using MdxCompiler.Catalog;
using MdxCompiler.Reports;
using Microsoft.AspNetCore.Mvc;

namespace MdxCompiler.AspNetCore.Messages;

/// <summary>
/// A calculated member, as a URL's query names it. A path would not do, since a name may be <c>..</c> or hold slashes.
/// </summary>
internal sealed record MemberAddress(
    [FromQuery(Name = "cube")] string Cube,
    [FromQuery(Name = "name")] string Name,
    [FromQuery(Name = "dimension")] string? Dimension,
    [FromQuery(Name = "report")] string? Report)
{
    public MemberKey ToKey() =>
        Dimension is null ? new(Cube, Name, Report: Report) : new(Cube, Name, Dimension, Report);
}

internal sealed record MemberEntry(
    MemberKey Key, MemberKind Kind, string UniqueName, MemberFormula Definition,
    MemberAnnotations Annotations, string Version, IReadOnlyList<Finding> Errors)
{
    public static MemberEntry Of(CatalogMember member) =>
        new(
            member.Key,
            member.Kind,
            member.UniqueName,
            member.Definition,
            member.Annotations,
            member.Version,
            Finding.Of(member.Errors));
}

internal sealed record MemberEntries(IReadOnlyList<MemberEntry> Members);

internal sealed record ReportEntry(ReportDefinition Definition, string Version, IReadOnlyList<Finding> Errors)
{
    public static ReportEntry Of(SavedReport report) =>
        new(report.Definition, report.Version, Finding.Of(report.Errors));
}

internal sealed record ReportEntries(IReadOnlyList<ReportEntry> Reports);
