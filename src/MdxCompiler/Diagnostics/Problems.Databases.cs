namespace MdxCompiler.Diagnostics;

internal static partial class Problems
{
    public static Problem DatabaseUnreachable(string reason) =>
        new("MDX5101", $"The database cannot be reached. {reason}");

    public static Problem StatementFailed(string table, string reason) =>
        new("MDX5102", $"The database failed to read '{table}'. {reason}");

    public static Problem AnswerBrokeOff(string table) =>
        new(
            "MDX5103",
            $"The database's answer for '{table}' broke off: the connection or a shard was lost, "
            + "or the server failed midway. Its log has the reason.");

    public static Problem FactsChanged(string table, string evidence) =>
        new(
            "MDX5104",
            $"The facts of '{table}' have changed since the model was loaded: {evidence}. Load it again. "
            + "A cube whose table keeps growing needs a 'watermark'.");

    public static Problem CannotPushDown(string reason) =>
        new("MDX5105", $"The facts cannot be left in the database: {reason}");

    public static Problem NaNIsNoValue(string column) =>
        new("MDX5150", $"'NaN' in column '{column}' is read as no value.", DiagnosticSeverity.Warning);

    public static Problem TooManyGroups(string table, IEnumerable<string> levels, long limit) =>
        new("MDX5106", FormattableString.Invariant(
            $"Grouping '{table}' by {string.Join(" and ", levels)} exceeded the limit of {limit} rows, set by MaxQueryBytes. Narrow the query with WHERE, or use higher levels."));
}
