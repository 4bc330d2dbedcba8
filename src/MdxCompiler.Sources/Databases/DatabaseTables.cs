using MdxCompiler.Building;
using MdxCompiler.Diagnostics;
using MdxCompiler.Sources.Tables;

namespace MdxCompiler.Sources.Databases;

/// <summary>
/// The tables of a database. Rows that a model spells out itself are left to <paramref name="files"/>, since not every
/// database takes VALUES.
/// </summary>
internal sealed class DatabaseTables(Database database, FileTables files) : ITableSource
{
    public ImmutableArray<string> Dialects => database.Dialect.Names;

    // Generic SQL means what the database makes of it.
    public string Adapt(string sql, string dialect, Place place) =>
        database.Dialect is DuckDbDialect ? DuckDbTranslator.Translate(sql, dialect) : sql;

    public NamedTable Locate(NamedTable table) => table;

    public int Read(TableQuery query)
    {
        if (query.From.Tables.All(table => table is DerivedTable { IsInline: true }))
        {
            return files.Read(query);
        }

        LoadMonitor monitor = files.Monitor;
        var relation = new SqlRelation(query.From, database, monitor);
        var statement = new SelectStatement(relation);
        foreach (SelectedColumn selected in query.Columns)
        {
            SqlColumn column = relation.Resolve(selected.Term, selected.Place, monitor.Cancellation);
            if (column.HidesNaN)
            {
                Problem warning = Problems.NaNIsNoValue(selected.Target.Name);
                var sink = new DigitsSink(selected.Target, column.Type)
                {
                    OnNaN = () => monitor.Warn(selected.Place, warning),
                };
                statement.Select(relation.Dialect.AsText(column.Stored), sink);
            }
            else
            {
                bool isDay = selected.Target is DayColumnBuilder && column.Type == SqlType.Date;
                statement.Select(isDay ? column with { Sql = column.Day } : column, selected.Target);
            }
        }

        return query.Place.Blame(() => statement.Run(monitor.ProgressOf(relation.Name), monitor.Cancellation));
    }

    public SqlRelation OpenInPlace(Relation facts) => new(facts, database, files.Monitor);
}
