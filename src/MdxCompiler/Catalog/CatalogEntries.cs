using System.Text.Json.Serialization;
using MdxCompiler.Reports;

namespace MdxCompiler.Catalog;

/// <summary>Where a calculated member comes from.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<MemberKind>))]
public enum MemberKind
{
    /// <summary>From the model or a template. It is read-only.</summary>
    Predefined,

    /// <summary>Saved in the catalog, and seen by every query on its cube.</summary>
    UserDefined,

    /// <summary>Saved with one report, and seen only there.</summary>
    ReportSpecific,
}

/// <summary>Identifies a calculated member in a catalog. Letter case does not matter to the catalog.</summary>
/// <param name="Cube">The cube's name.</param>
/// <param name="Name">The member's name, without brackets.</param>
/// <param name="Dimension">The dimension or hierarchy, without brackets.</param>
/// <param name="Report">The saved report, for a report-specific member.</param>
public sealed record MemberKey(
    string Cube, string Name, string Dimension = MemberFormula.Measures, string? Report = null);

/// <summary>A calculated member as a catalog has it at one moment.</summary>
public sealed class CatalogMember
{
    internal CatalogMember(
        MemberKey key, MemberKind kind, string uniqueName, MemberFormula definition, IReadOnlyList<Diagnostic> errors)
    {
        Key = key;
        Kind = kind;
        UniqueName = uniqueName;
        Definition = definition;
        Errors = errors;
    }

    /// <summary>What the catalog's methods know it by.</summary>
    public MemberKey Key { get; }

    /// <summary>Where it comes from.</summary>
    public MemberKind Kind { get; }

    /// <summary>The name that MDX refers to it by.</summary>
    public string UniqueName { get; }

    /// <summary>Its name, formula and format.</summary>
    public MemberFormula Definition { get; }

    /// <summary>The options that comments in its formula set.</summary>
    public MemberAnnotations Annotations => field ??= MemberAnnotations.Parse(Definition.Formula);

    /// <summary>
    /// Changes whenever the definition does. An update or deletion must quote it, which shows that its author has seen
    /// the last change.
    /// </summary>
    public string Version => field ??= CatalogFormat.VersionOf(Definition);

    /// <summary>Whether queries can use it.</summary>
    public bool IsValid => Errors.Count == 0;

    /// <summary>Why it is invalid, with places in its formula.</summary>
    public IReadOnlyList<Diagnostic> Errors { get; }

    /// <inheritdoc/>
    public override string ToString() => Key.Report is null ? UniqueName : $"{UniqueName} of report '{Key.Report}'";
}

/// <summary>A report as a catalog has it at one moment.</summary>
public sealed class SavedReport
{
    internal SavedReport(ReportDefinition definition, IReadOnlyList<Diagnostic> errors)
    {
        Definition = definition;
        Errors = errors;
    }

    /// <summary>The report.</summary>
    public ReportDefinition Definition { get; }

    /// <inheritdoc cref="CatalogMember.Version"/>
    public string Version => field ??= CatalogFormat.VersionOf(Definition);

    /// <summary>Whether everything that it shows still exists and is valid.</summary>
    public bool IsValid => Errors.Count == 0;

    /// <summary>Why it cannot run.</summary>
    public IReadOnlyList<Diagnostic> Errors { get; }
}

/// <summary>What names a calculated member directly.</summary>
public sealed class MemberUsage
{
    [JsonConstructor]
    internal MemberUsage(IReadOnlyList<MemberKey> members, IReadOnlyList<string> reports)
    {
        Members = members;
        Reports = reports;
    }

    /// <summary>The other members whose formulas name it.</summary>
    public IReadOnlyList<MemberKey> Members { get; }

    /// <summary>The saved reports that show it, filter by it, or name it in a member of their own.</summary>
    public IReadOnlyList<string> Reports { get; }
}
