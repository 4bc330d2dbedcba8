using System.Data.Common;
using System.Globalization;
using MdxCompiler.Sources.Tables;

namespace MdxCompiler.Sources.Databases;

/// <summary>
/// Standard SQL, which is all that an import needs. Every name and value enters a statement through a dialect.
/// </summary>
internal class Dialect
{
    /// <summary>What a Mondrian schema calls this dialect, best first.</summary>
    public virtual ImmutableArray<string> Names => ["generic"];

    /// <summary>
    /// Whether an answer that fails midway can look like a whole one, with the error's text taken for rows.
    /// </summary>
    public virtual bool MayGarbleErrors => false;

    /// <summary>Whether a table may have columns that <c>SELECT *</c> leaves out.</summary>
    public virtual bool HidesColumns => false;

    /// <summary>What follows <c>FROM</c> and its table to ask for no rows.</summary>
    public virtual string NoRows => "WHERE 1 = 0";

    public virtual string Quote(string name) => TableQuery.Quote(name);

    /// <summary>The columns of a statement that gives no rows.</summary>
    /// <param name="select">The statement.</param>
    /// <param name="run">Runs a statement and reads its result.</param>
    public virtual SqlField[] Describe(string select, Func<string, Func<DbDataReader, SqlField[]>, SqlField[]> run) =>
        run(select, SqlField.AllOf);

    /// <summary>An expression as text; in standard SQL this is asked only of numbers.</summary>
    public virtual string AsText(string sql) => $"CAST({sql} AS VARCHAR(200))";

    public virtual SqlColumn ColumnOf(string sql, SqlField field) =>
        new(sql, field.Type) { TravelsAsText = field.IsWide };

    /// <summary>A SELECT as it is sent, under an id by which <see cref="StopStatement"/> can find it.</summary>
    public virtual string Finish(string select, Guid id) => select;

    /// <summary>A statement that stops another, where cancelling its command does not reach the server.</summary>
    public virtual string? StopStatement(Guid id) => null;
}

/// <summary>The SQL that grouping facts in the database needs besides.</summary>
internal abstract class GroupingDialect : Dialect
{
    /// <summary>What <see cref="Lookup"/> gives for a key that it was not told of.</summary>
    public const int UnknownKey = -1;

    protected static readonly int UnixEpochDay = DateOnly.FromDateTime(DateTime.UnixEpoch).DayNumber;

    public override string NoRows => "LIMIT 0";

    public abstract string Literal(string text);

    /// <summary>A column as sums and extremes take it. A date stays one, or becomes seconds since 1970.</summary>
    public abstract SqlColumn AsNumber(SqlColumn column);

    /// <summary>
    /// The total of what <see cref="AsNumber"/> gave. It never wraps around, and is exact while it can be.
    /// </summary>
    public abstract SqlColumn Sum(SqlColumn numbers);

    /// <summary>Tests a float for NaN.</summary>
    public abstract string IsNaN(string sql);

    /// <summary>
    /// Whether <see cref="In"/> wants a column's values as <see cref="Dialect.AsText"/> spells them, and not as they
    /// were read.
    /// </summary>
    public virtual bool ComparesAsText(SqlColumn column) => column.TravelsAsText;

    public abstract string DistinctCount(SqlColumn column);

    /// <summary>The whole part of a quotient of positive integers.</summary>
    public abstract string Quotient(string dividend, int divisor);

    /// <summary>As <see cref="DateOnly.DayNumber"/>.</summary>
    public abstract string DayNumber(SqlColumn date);

    /// <summary>Twelve times the year, and the month from 0.</summary>
    public abstract string MonthNumber(SqlColumn date);

    public abstract string IsoYear(SqlColumn date);

    /// <summary>
    /// Tests that a date is on or after one day and before another, in a way that an index can serve.
    /// </summary>
    public abstract string Between(SqlColumn date, DateTime first, DateTime end);

    /// <summary>Tests that a column has one of some values that were read from it; there is at least one.</summary>
    public abstract string In(SqlColumn column, IEnumerable<object> values);

    /// <summary>Maps an integer or text column to numbers, by a hash table. NULL gives 0 or NULL.</summary>
    /// <param name="column">The keys.</param>
    /// <param name="entries">Each key and its number.</param>
    /// <param name="alias">A name that is free in the statement, for the join if one is needed.</param>
    public abstract (string Sql, string? Join) Lookup(
        SqlColumn column, IReadOnlyList<(object Key, int Value)> entries, string alias);

    protected static string Plain(object value) => value switch
    {
        DateTime time =>
            time.ToString(
                time == time.Date ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture),
        bool truth => truth ? "true" : "false",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };

    protected string ListOf(SqlColumn column, IEnumerable<object> values) =>
        string.Join(
            ", ",
            values.Select(value =>
                column.Type is SqlType.Integer or SqlType.Logical && value is not string
                    ? Plain(value)
                    : Literal(Plain(value))));
}
