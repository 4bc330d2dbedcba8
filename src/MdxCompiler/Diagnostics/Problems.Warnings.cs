namespace MdxCompiler.Diagnostics;

internal static partial class Problems
{
    public static Problem MixesDimensions(string home, string other) => Warning(
        "MDX7001",
        $"A calculated member of {home} should use only that dimension, but this belongs to {other}. "
        + "Define a calculation over several dimensions as a measure.");

    public static Problem ComparesCells(string symbol) => Warning(
        "MDX7002",
        $"'{symbol}' compares the cell values at these members, not the members themselves. "
        + (symbol is "=" or "<>"
            ? "Use IS to test for the same member."
            : "To tell which comes first, compare their Rank, Key or StartDate."));

    public static Problem ComparesCellWithText(string symbol) => Warning(
        "MDX7002", $"'{symbol}' compares the cell value at this member with a text. Add .Name to compare its name.");

    public static Problem RefersToItself(string? through) => Warning(
        "MDX7003",
        $"This member refers to itself{(through is null ? "" : $" through {through}")} in the same context, "
        + "so evaluating it would never end. "
        + "Move the reference elsewhere with a tuple, such as one with PrevMember.");

    public static Problem NoSuchProperty(string name, string owner, string hint) =>
        Warning("MDX7004", $"No member of {owner} has a property '{name}'.{hint}");

    public static Problem MeaninglessDate(string text) => Warning(
        "MDX7005",
        $"'{text}' is not understood as a date, so it counts as empty. "
        + "Write it like '2021-03-17', '3 days ago' or 'first day of last month'.");

    public static Problem FirstArgumentIgnored(string function) => Warning(
        "MDX7006",
        $"{function} takes a set and a value, not two values, so this goes by its second argument alone. "
        + $"For two measures write {function}({{a, b}}); for the larger of any two values, IIf(a > b, a, b).");

    public static Problem CountsOneMeasure() => Warning(
        "MDX7006",
        "This counts the members of a set that has just this measure, so it is always 1. "
        + "Write Count(Filter(set, NOT IsEmpty(measure))).");

    public static Problem ComparesWithNull(string symbol) => Warning(
        "MDX7007",
        $"'{symbol}' with NULL is always false, even for an empty value. "
        + $"Write {(symbol == "=" ? "" : "NOT ")}IsEmpty(value).");

    public static Problem MatchesNull() =>
        Warning("MDX7007", "WHEN NULL never matches, not even an empty value. Write CASE WHEN IsEmpty(value) THEN.");

    public static Problem MeasureIsNeverNull() => Warning(
        "MDX7007", "IS NULL tests the measure and not its value, so it is always false. Write IsEmpty(measure).");

    public static Problem UnknownAnnotation(string name, string hint) =>
        Warning("MDX7008", $"There is no annotation '{name}', so this is a plain comment.{hint}");

    public static Problem UnknownAnnotationValue(string name, string value, string[] known) => Warning(
        "MDX7008", $"The annotation '{name}' takes {string.Join(" or ", known)}, so '{value}' has no effect.");

    public static Problem MalformedAnnotation() =>
        Warning("MDX7008", "This is a plain comment. An annotation is a line such as: -- annotations.total=sum");

    public static Problem UnusedParameter(string name, string hint) =>
        Warning("MDX7009", $"The query has no parameter '{name}' that can be set, so its value is ignored.{hint}");

    public static Problem ConstantKeepsEmptyRows(string symbol) => Warning(
        "MDX7010",
        $"'{symbol}' gives a number even where the value is empty, so NON EMPTY keeps rows without data. "
        + "For a change write (a - b) / b, or guard it: CASE WHEN NOT IsEmpty(a) THEN ... END.");

    public static Problem RatioKeepsEmptyRows() => Warning(
        "MDX7010",
        "This ratio is Infinity or NaN where only its divisor is empty, so NON EMPTY can keep rows without data. "
        + "Guard it: CASE WHEN b <> 0 THEN a / b END.");

    public static Problem StrayText(string text) => Warning(
        "MDX7011",
        $"The quoted formula is complete before '{text}', and the rest of it is ignored. "
        + "Look for a missing operator or a bracket too many.");

    public static Problem HiddenCharacter(string character) => Warning(
        "MDX7012", $"This text has {character}, so it differs from one that looks the same. Type it afresh.");

    public static Problem PropertyOfOtherType(string actual, string expected, string advice) => Warning(
        "MDX7013",
        $"This property is {actual} but is used as {expected}, so a cell fails where it has a value. {advice}");

    public static Problem NeverMatches(string value, string match) =>
        Warning("MDX7013", $"The value of this CASE is {value}, so it never matches {match}.");

    private static Problem Warning(string code, string message) => new(code, message, DiagnosticSeverity.Warning);
}
