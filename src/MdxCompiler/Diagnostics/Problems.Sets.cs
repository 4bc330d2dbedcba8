namespace MdxCompiler.Diagnostics;

internal static partial class Problems
{
    public const string NoMeaningForSetCode = "MDX3101";

    public static Problem NeedsMembers(string function) =>
        new(
            "MDX2100",
            $"Argument to '{function}' must be a set of members, not of tuples. Apply it to one hierarchy, "
            + "and cross join the result.");

    public static Problem LevelOfOtherDimension(string level, string member) =>
        new("MDX3100", $"Level '{level}' is not compatible with member '{member}': it is of another dimension.");

    public static Problem NoMeaningForSet(string function, string hierarchy, string reason) =>
        new(
            NoMeaningForSetCode,
            $"'{function}' has no answer for this selection of several members of {hierarchy}: {reason}.");

    public static Problem AggregateNotEntered(string function, string member) => Warning(
        "MDX7020",
        $"'{function}' does not look inside the Aggregate member {member}, so it misses the members there, as in "
        + "Mondrian. Reach them with DescendantsSet or ChildrenSet, or start the query with the line "
        + "'-- aggregates=sets'.");

    public static Problem TotalLeftEmpty(string? formula, string reason) =>
        Warning("MDX7021", $"A total is left empty{(formula is null ? "" : $" because of {formula}")}. {reason}");

    public static Problem WholeWeeksShown(string hierarchy, string page) => Warning(
        "MDX7022",
        $"Some weeks of {hierarchy} lie only partly inside the page filter on {page}. They are shown whole, because "
        + "the report's formulas go by one period at a time.");

    public static Problem LeftOutOfTotal(string member) => Warning(
        "MDX7023",
        $"The total leaves out {member}, which may hold the same facts as the members beside it. "
        + "Write it as Aggregate({...}) to have it counted.");

    public static Problem TwoCalendars(string first, string second) => Warning(
        "MDX7024",
        $"The report has both {first} and {second}, but a formula goes by the current period of just one of them, "
        + "so its values may be wrong. Use one of the two.");
}
