using MdxCompiler.Diagnostics;
using MdxCompiler.Editing;
using MdxCompiler.Reports;

namespace MdxCompiler.Catalog;

/// <summary>
/// The rules of each edit. Each gives the cube's catalog as it would be afterwards, or throws a
/// <see cref="CatalogException"/>.
/// </summary>
internal static class CatalogEdits
{
    public static CubeCatalog Define(CubeCatalog before, MemberFormula member, string? report)
    {
        member = Normalize(before, member);
        RequireFree(before, KeyOf(before, member, report));
        return Verify(
            before,
            before.Content.WithMembers(report, members => members.Append(member)),
            KeyOf(before, member, report));
    }

    public static CubeCatalog Update(CubeCatalog before, MemberKey key, string version, MemberFormula member) =>
        Replace(before, Editable(before, key, version), member);

    public static CubeCatalog Rename(CubeCatalog before, MemberKey key, string name)
    {
        CatalogMember old = Editable(before, key, version: null);
        return Replace(before, old, old.Definition with { Name = name });
    }

    public static CubeCatalog Delete(CubeCatalog before, MemberKey key, string version)
    {
        RequireUnused(before, Editable(before, key, version), exceptIn: null);
        return Verify(before, before.Content.Without(key));
    }

    public static CubeCatalog MoveToReport(CubeCatalog before, MemberKey key, string report)
    {
        CatalogMember member = Editable(before, key, version: null);
        if (member.Kind != MemberKind.UserDefined)
        {
            throw new CatalogException(CatalogFailure.Invalid, Problems.NotShared(member.UniqueName));
        }

        RequireFree(before, key with { Report = report });
        RequireUnused(before, member, exceptIn: before.GetReport(report).Definition.Name);
        return Verify(
            before, before.Content.Without(key).WithMembers(report, members => members.Append(member.Definition)));
    }

    /// <param name="before">The cube's catalog.</param>
    /// <param name="report">The report to save.</param>
    /// <param name="old">The saved report that it replaces, if any.</param>
    public static CubeCatalog SaveReport(CubeCatalog before, ReportDefinition report, ReportDefinition? old)
    {
        if ((NameRules.Check("report", report.Name)
            ?? (report.IsComplete ? null : ReportDefinition.Incomplete)) is { } problem)
        {
            throw new CatalogException(CatalogFailure.Invalid, problem);
        }

        if (before.Content.Reports.Any(other => other != old && other.IsNamed(report.Name)))
        {
            throw new CatalogException(CatalogFailure.Conflict, Problems.ReportExists(report.Name));
        }

        report = report with { Members = [.. report.Members.Select(member => Normalize(before, member))] };
        IEnumerable<ReportDefinition> reports = old is null
            ? before.Content.Reports.Append(report)
            : before.Content.Reports.Select(other => other == old ? report : other);
        CubeCatalog after = before.With(before.Content with { Reports = [.. reports] });
        foreach (CatalogMember member in after.Members.Where(member => member.Key.Report == report.Name))
        {
            // One that a change of the model has made invalid may stay as it is, or the report could not be saved until
            // it is mended.
            if (old?.Members.Contains(member.Definition) != true
                || before.GetMember(member.Key with { Report = old.Name }).IsValid)
            {
                RequireValid(member);
            }
        }

        return after.GetReport(report.Name) is { IsValid: false } invalid
            ? throw new CatalogException(CatalogFailure.Invalid, invalid.Errors)
            : after;
    }

    public static CubeCatalog DeleteReport(CubeCatalog before, ReportDefinition report) =>
        before.With(before.Content with { Reports = [.. before.Content.Reports.Where(other => other != report)] });

    public static ReportDefinition EditableReport(CubeCatalog before, string name, string version) =>
        before.GetReport(name) is var saved && saved.Version == version
        ? saved.Definition
        : throw new CatalogException(
            CatalogFailure.Conflict, Problems.ChangedMeanwhile($"Report '{saved.Definition.Name}'"));

    /// <summary>
    /// Replaces the read-only members of the last template, and adds the editable ones that are not there yet.
    /// </summary>
    public static CubeContent ApplyTemplate(CubeContent content, CubeContent template)
    {
        ILookup<bool, MemberFormula> byEditable = template.TemplateMembers.Concat(template.Members)
            .ToLookup(member => MemberAnnotations.Parse(member.Formula).CopyAsUserDefined);
        MemberFormula[] own = [.. content.Members, .. content.Reports.SelectMany(report => report.Members)];
        if (byEditable[false].FirstOrDefault(IsOwn) is { } clash)
        {
            throw new CatalogException(CatalogFailure.Conflict, Problems.NameTaken(clash.Name, clash.Dimension));
        }

        return content with
        {
            TemplateMembers = [.. byEditable[false]],
            Members = [.. content.Members, .. byEditable[true].Where(member => !IsOwn(member))]
        };

        bool IsOwn(MemberFormula member) => own.Any(other => other.IsNamed(member.Dimension, member.Name));
    }

    public static MemberKey KeyOf(CubeCatalog cube, MemberFormula member, string? report) =>
        new(
            cube.Name,
            member.Name,
            NameRules.FindHierarchy(cube.Schema, member.Dimension)?.Name ?? member.Dimension,
            report);

    private static CubeCatalog Replace(CubeCatalog before, CatalogMember old, MemberFormula member)
    {
        member = Normalize(before, member);
        MemberKey key = KeyOf(before, member, old.Key.Report);
        if (!old.Definition.IsNamed(key.Dimension, key.Name))
        {
            RequireFree(before, key);
        }

        return Verify(before, before.Replace(old, member), key);
    }

    // The dimension as the cube spells it. Definitions come from JSON, so their strings may be null after all.
    private static MemberFormula Normalize(CubeCatalog cube, MemberFormula member)
    {
        if (NameRules.Check("calculated member", member.Name) is { } problem)
        {
            throw new CatalogException(CatalogFailure.Invalid, problem);
        }

        string dimension = member.Dimension ?? MemberFormula.Measures;
        return member with
        {
            Dimension = NameRules.FindHierarchy(cube.Schema, dimension)?.Name ?? dimension,
            Formula = member.Formula ?? "",
            Format = string.IsNullOrEmpty(member.Format) ? null : member.Format,
        };
    }

    private static CatalogMember Editable(CubeCatalog cube, MemberKey key, string? version) =>
        cube.GetMember(key) switch
        {
            { Kind: MemberKind.Predefined } member =>
                throw new CatalogException(CatalogFailure.ReadOnly, Problems.MemberIsReadOnly(member.UniqueName)),
            var member when version is not null && member.Version != version =>
                throw new CatalogException(CatalogFailure.Conflict, Problems.ChangedMeanwhile(member.UniqueName)),
            var member => member,
        };

    private static void RequireFree(CubeCatalog cube, MemberKey key)
    {
        if (cube.FindMember(key) is not null)
        {
            throw new CatalogException(CatalogFailure.Conflict, Problems.NameTaken(key.Name, key.Dimension));
        }
    }

    private static void RequireUnused(CubeCatalog cube, CatalogMember member, string? exceptIn)
    {
        MemberUsage usage = cube.UsageOf(member);
        string[] users =
        [
            .. usage.Members.Where(user => user.Report is null || user.Report != exceptIn)
                .Select(user => cube.GetMember(user).ToString()),
            .. usage.Reports.Where(report => report != exceptIn).Select(report => $"report '{report}'"),
        ];
        if (users.Length > 0)
        {
            throw new CatalogException(CatalogFailure.InUse, Problems.MemberInUse(member.UniqueName, users));
        }
    }

    private static void RequireValid(CatalogMember member)
    {
        if (!member.IsValid)
        {
            throw new CatalogException(
                FailureOf(member),
                member.Errors.Select(error => error.Line == 0 ? error : new Diagnostic(
                    new Problem(error.Code, $"Formula is not valid: {error.Message}"),
                    new SourceText(member.Definition.Formula, error.Origin),
                    new TextSpan(error.Start, error.Start + error.Length))));
        }
    }

    private static CatalogFailure FailureOf(CatalogMember invalid) =>
        NameRules.IsClash(invalid.Errors[0]) ? CatalogFailure.Conflict : CatalogFailure.Invalid;

    // The edited member must be valid, and whatever was valid must stay so: a new name or type can break the formulas
    // of others.
    private static CubeCatalog Verify(CubeCatalog before, CubeContent content, MemberKey? edited = null)
    {
        CubeCatalog after = before.With(content);
        if (edited is not null)
        {
            RequireValid(after.GetMember(edited));
        }

        if (after.Members.FirstOrDefault(member =>
            !member.IsValid && before.FindMember(member.Key)?.IsValid == true) is { } broken)
        {
            throw new CatalogException(
                FailureOf(broken), Problems.WouldBreak(broken.ToString(), broken.Errors[0].Message));
        }

        return after.Reports.FirstOrDefault(report =>
            !report.IsValid && before.GetReport(report.Definition.Name).IsValid) is { } invalid
            ? throw new CatalogException(
                CatalogFailure.Invalid,
                Problems.WouldBreak($"report '{invalid.Definition.Name}'", invalid.Errors[0].Message))
            : after;
    }
}
