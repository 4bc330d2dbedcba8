namespace MdxCompiler.Diagnostics;

internal static partial class Problems
{
    public static Problem InvalidName(string what, string reason) => new("MDX6001", $"The name of a {what} {reason}.");

    public static Problem NameTaken(string name, string dimension) =>
        new("MDX6002", $"The name '{name}' is already taken in dimension '{dimension}'.");

    public static Problem MemberIsInvalid(string member, string reason) =>
        new("MDX6003", $"Calculated member formula is not valid: {member} cannot be used. {reason}");

    public static Problem MembersAreInvalid(string cube, IReadOnlyCollection<string> members) => new(
        "MDX6004",
        $"Calculated member formula is not valid: Formulas are not valid for {members.Count} calculated members "
        + $"{string.Join(", ", members)} of cube '{cube}'. "
        + "Please fix them or delete those members.");

    public static Problem ReportIsInvalid(string report, string reason) =>
        new("MDX6005", $"Report '{report}' is not valid. {reason}");

    public static Problem NotInCatalog(string what, string name, string hint) =>
        new("MDX6006", $"There is no {what} '{name}'.{hint}");

    public static Problem MemberIsReadOnly(string member) =>
        new(
            "MDX6007",
            $"{member} is predefined, so it cannot be changed. Copy its formula into a member of another name.");

    public static Problem MemberInUse(string member, IEnumerable<string> users) =>
        new("MDX6008", $"{member} is used by {string.Join(", ", users)}.");

    public static Problem WouldBreak(string what, string reason) =>
        new("MDX6009", $"This change would make {what} invalid. {reason}");

    public static Problem ChangedMeanwhile(string what) =>
        new("MDX6010", $"{what} has been changed by someone else. Load it again and repeat your change.");

    public static Problem ReportExists(string report) => new("MDX6011", $"There is already a report named '{report}'.");

    public static Problem NotShared(string member) => new("MDX6012", $"{member} already belongs to a report.");

    public static Problem CubeIsGone(string cube) =>
        new(
            "MDX6013",
            $"The model has no cube '{cube}'. Its saved members and reports are kept until it is back.",
            DiagnosticSeverity.Warning);

    public static Problem StoreIsDamaged(string reason) =>
        new("MDX6101", $"The catalog is damaged, and has been left as it is. Mend it or restore a backup. {reason}");

    public static Problem StoreIsNewer(int version, int supported) =>
        new(
            "MDX6102",
            $"The catalog has format version {version}, and this release reads version {supported}. "
            + "It has been left as it is; use a later release.");

    public static Problem StoreFailed(string reason) =>
        new("MDX6103", $"The catalog could not be read or written. {reason}");

    public static Problem InvalidReport(string reason) => new("MDX6201", reason);

    public static Problem CannotDrill(string action, string member, string reason) =>
        new("MDX6202", $"Cannot drill {action} {member}: {reason}.");

    public static Problem CannotCalculate(string reason) => new("MDX6203", $"Cannot add the calculation: {reason}.");
}
