using MdxCompiler.Building;
using MdxCompiler.Diagnostics;

namespace MdxCompiler.Sources.Databases;

/// <summary>
/// A SELECT over a relation, put together column by column, whose result streams into column builders.
/// </summary>
internal sealed class SelectStatement(SqlRelation relation)
{
    private readonly List<string> expressions = [];
    private readonly List<(ColumnBuilder Column, int Ordinal)> fields = [];
    private readonly List<string> groups = [];
    private readonly List<string> conditions = [.. relation.Conditions];

    public List<string> Joins { get; } = [];

    /// <summary>The most rows to fetch.</summary>
    public long? Limit { get; set; }

    /// <summary>Whether it covers less than the whole relation.</summary>
    public bool IsFiltered => conditions.Count > relation.Conditions.Count;

    /// <summary>An expression that is asked for twice is fetched once.</summary>
    public T Select<T>(string sql, T target)
        where T : ColumnBuilder
    {
        fields.Add((target, OrdinalOf(sql)));
        return target;
    }

    public T GroupBy<T>(string sql, T target)
        where T : ColumnBuilder
    {
        groups.Add(AliasOf(OrdinalOf(sql)));
        return Select(sql, target);
    }

    public T Select<T>(SqlColumn column, T target)
        where T : ColumnBuilder
    {
        if (!column.TravelsAsText)
        {
            return Select(column.Sql, target);
        }

        Select(relation.Dialect.AsText(column.Sql), new DigitsSink(target, column.Type));
        return target;
    }

    public T GroupBy<T>(SqlColumn column, T target)
        where T : ColumnBuilder
    {
        // By the number and not by its text, since 1.0 and 1.00 are one.
        groups.Add(column.TravelsAsText ? column.Sql : AliasOf(OrdinalOf(column.Sql)));
        return Select(column, target);
    }

    public void Where(string condition) => conditions.Add(condition);

    /// <returns>The number of rows.</returns>
    public int Run(IProgress<long>? progress, CancellationToken cancellation)
    {
        // An error's text never ends a row with a zero byte. The mark is the last to be sent and the first to be looked
        // at.
        if (relation.Dialect.MayGarbleErrors || expressions.Count == 0)
        {
            fields.Insert(0, (new EndMark(relation.Name), OrdinalOf("0")));
        }

        return relation.Run(ToSql(), reader => reader.FieldCount == expressions.Count
            ? ReaderFeed.Read(reader, [.. fields], progress, cancellation)
            : throw new MdxException(Problems.AnswerBrokeOff(relation.Name)), cancellation);
    }

    private int OrdinalOf(string sql)
    {
        if (!expressions.Contains(sql))
        {
            expressions.Add(sql);
        }

        return expressions.IndexOf(sql);
    }

    // No column is likely to have such a name, which matters where an alias hides a column.
    private string AliasOf(int ordinal) => relation.Dialect.Quote($"#{ordinal}");

    private string ToSql() => string.Concat(
        Clause("SELECT ", ", ", expressions.Select((sql, ordinal) => $"{sql} AS {AliasOf(ordinal)}")),
        Clause(" FROM ", " ", Joins.Prepend(relation.From)),
        Clause(" WHERE ", " AND ", conditions),
        Clause(" GROUP BY ", ", ", groups.Distinct()),
        Limit is long limit ? $" LIMIT {limit}" : "");

    private static string Clause(string start, string separator, IEnumerable<string> items) =>
        string.Join(separator, items) is { Length: > 0 } list ? start + list : "";

    private sealed class EndMark(string table) : NumberSink("mark")
    {
        public override void AppendDouble(double value)
        {
            if (value != 0)
            {
                throw new MdxException(Problems.AnswerBrokeOff(table));
            }
        }
    }
}
