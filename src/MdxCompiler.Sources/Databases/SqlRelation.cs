using System.Data.Common;
using MdxCompiler.Building;
using MdxCompiler.Sources.Tables;

namespace MdxCompiler.Sources.Databases;

/// <summary>
/// A relation of the model as a database has it: its FROM and WHERE, and the real names and types of its columns.
/// </summary>
internal sealed class SqlRelation
{
    private readonly Database database;
    private readonly Action<string>? onStatement;
    private readonly Dictionary<string, (string Alias, SqlField[] Fields)> tables =
        new(StringComparer.OrdinalIgnoreCase);

    public SqlRelation(Relation relation, Database database, LoadMonitor monitor)
    {
        this.database = database;
        onStatement = monitor.OnStatement;
        Place = relation.Tables[0].Place;
        Name = (relation.Tables[0] as NamedTable)?.Name ?? relation.Alias;
        List<string> sources = [];
        foreach (TableReference table in relation.Tables)
        {
            string source = table is NamedTable named
                ? string.Join('.', new[] { named.Schema, named.Name }.OfType<string>().Select(Dialect.Quote))
                : TableQuery.Enclose(((DerivedTable)table).Sql);
            sources.Add($"{source} {Dialect.Quote(table.Alias)}");
            tables[table.Alias] =
                (table.Alias, table.Place.Blame(() => Describe("*", sources[^1], monitor.Cancellation)));
        }

        From = string.Join(", ", sources);
        Conditions =
        [
            .. relation.Joins.Select(join => $"{Key(join.Left)} = {Key(join.Right)}"),
            .. relation.Filters.Select(TableQuery.Enclose)
        ];

        string Key(ColumnTerm term) => Resolve(term, Place, monitor.Cancellation).Stored;
    }

    public Dialect Dialect => database.Dialect;

    /// <summary>What messages call the relation.</summary>
    public string Name { get; }

    public Place Place { get; }

    public string From { get; }

    /// <summary>What every row must meet. Only a load adds to these.</summary>
    public List<string> Conditions { get; }

    public SqlColumn Resolve(Term term, Place place, CancellationToken cancellation) => place.Blame(() =>
    {
        if (term is not ColumnTerm column)
        {
            return Expression(TableQuery.Enclose(((SqlTerm)term).Sql), cancellation);
        }

        (string alias, SqlField[] fields) = tables.TryGetValue(column.Alias, out var table)
            ? table
            : throw place.Error($"There is no table '{column.Alias}' here.");
        try
        {
            SqlField field =
                fields[ColumnNames.Find(column.Name, [.. fields.Select(field => field.Name)], place.Error)];
            return ColumnOf($"{Dialect.Quote(alias)}.{Dialect.Quote(field.Name)}", field);
        }
        catch (MdxException) when (Dialect.HidesColumns)
        {
            if (TryExpression($"{Dialect.Quote(alias)}.{Dialect.Quote(column.Name)}", cancellation) is { } hidden)
            {
                return hidden;
            }

            throw;
        }
    });

    public T Run<T>(string select, Func<DbDataReader, T> read, CancellationToken cancellation) =>
        new RunningStatement(database, Name).Run(select, read, onStatement, cancellation);

    private SqlColumn Expression(string sql, CancellationToken cancellation) =>
        ColumnOf(sql, Describe(sql, From, cancellation)[0]);

    private SqlColumn ColumnOf(string sql, SqlField field) => Dialect.ColumnOf(sql, field) with { Field = field };

    private SqlColumn? TryExpression(string sql, CancellationToken cancellation)
    {
        try
        {
            return Expression(sql, cancellation);
        }
        catch (MdxException)
        {
            return null;
        }
    }

    private SqlField[] Describe(string columns, string from, CancellationToken cancellation) =>
        Dialect.Describe($"SELECT {columns} FROM {from} {Dialect.NoRows}", (sql, read) => Run(sql, read, cancellation));
}
