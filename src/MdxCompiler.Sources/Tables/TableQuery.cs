using System.Data.Common;
using MdxCompiler.Building;
using MdxCompiler.Sources.Files;

namespace MdxCompiler.Sources.Tables;

/// <summary>One of the tables that a query reads from.</summary>
internal abstract record TableReference(string Alias, Place Place);

/// <summary>A table of the source, or a file.</summary>
internal sealed record NamedTable(string Name, string Alias, Place Place) : TableReference(Alias, Place)
{
    public string? Schema { get; init; }

    /// <summary>How to read the table if it is a file, where the model says so.</summary>
    public ReadSettings? Settings { get; init; }
}

/// <summary>The rows of a SQL statement.</summary>
internal sealed record DerivedTable(string Sql, string Alias, Place Place) : TableReference(Alias, Place)
{
    /// <summary>Whether the statement spells its rows out, and reads no table.</summary>
    public bool IsInline { get; init; }
}

/// <summary>A value for each row.</summary>
internal abstract record Term;

internal sealed record ColumnTerm(string Alias, string Name) : Term;

internal sealed record SqlTerm(string Sql) : Term;

/// <summary>A value that a query asks for, where it goes, and where the model asks for it.</summary>
internal sealed record SelectedColumn(Term Term, ColumnBuilder Target, Place Place);

/// <summary>The inner join of some tables, less the rows that a filter refuses.</summary>
internal sealed record Relation(
    ImmutableArray<TableReference> Tables,
    ImmutableArray<(ColumnTerm Left, ColumnTerm Right)> Joins,
    ImmutableArray<string> Filters)
{
    /// <summary>The alias of the leftmost table, to which a column belongs unless it names another.</summary>
    public string Alias => Tables[0].Alias;

    public static Relation Of(TableReference table) => new([table], [], []);
}

/// <summary>All that a model wants from one relation, to be read in one pass.</summary>
internal sealed record TableQuery(Relation From, ImmutableArray<SelectedColumn> Columns)
{
    public Place Place => From.Tables[0].Place;

    /// <summary>Quotes an identifier as standard SQL does.</summary>
    public static string Quote(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    /// <summary>Quotes a text as standard SQL does.</summary>
    public static string Literal(string text) => $"'{text.Replace("'", "''", StringComparison.Ordinal)}'";

    /// <summary>Puts a model's SQL in brackets. The line break ends a trailing comment.</summary>
    public static string Enclose(string sql) => $"({sql.TrimEnd().TrimEnd(';')}\n)";

    /// <summary>The query as one statement.</summary>
    /// <param name="quote">Quotes an identifier.</param>
    /// <param name="tableSql">What to write after <c>FROM</c> for a table.</param>
    public string ToSql(Func<string, string> quote, Func<NamedTable, string> tableSql)
    {
        IEnumerable<string> columns =
            Columns.Select((column, index) => $"{SqlOf(column.Term)} AS c{index}").DefaultIfEmpty("1");
        IEnumerable<string> tables =
            From.Tables.Select(table =>
                $"{(table is DerivedTable view ? Enclose(view.Sql) : tableSql((NamedTable)table))} AS {quote(table.Alias)}");
        string[] conditions =
        [
            .. From.Joins.Select(join => $"{SqlOf(join.Left)} = {SqlOf(join.Right)}"),
            .. From.Filters.Select(Enclose)
        ];
        return $"SELECT {string.Join(", ", columns)} FROM {string.Join(", ", tables)}{(conditions.Length == 0 ? "" : $" WHERE {string.Join(" AND ", conditions)}")}";

        string SqlOf(Term term) =>
            term is ColumnTerm column ? $"{quote(column.Alias)}.{quote(column.Name)}" : Enclose(((SqlTerm)term).Sql);
    }

    /// <summary>Streams the result of <see cref="ToSql"/> into the targets, and gives the number of rows.</summary>
    public int ReadFrom(DbDataReader reader, LoadMonitor monitor) => Place.Blame(() =>
        ReaderFeed.Read(
            reader,
            [.. Columns.Select((column, ordinal) => (column.Target, ordinal))],
            monitor.ProgressOf(From.Alias),
            monitor.Cancellation));
}
