using System.Data.Common;
using DuckDB.NET.Data;
using MdxCompiler.Diagnostics;
using MdxCompiler.Sources.Databases;
using MdxCompiler.Sources.Parquet;
using MdxCompiler.Sources.Tables;

namespace MdxCompiler.Sources.PushDown;

/// <summary>
/// Parquet files as a database. Its DuckDB keeps nothing between statements, and is finalized with the cubes that use
/// it: a cube cannot be disposed of, since queries may still be running on it after a refresh.
/// </summary>
internal static class ParquetFacts
{
    public static SqlRelation Open(Relation facts, FileTables files)
    {
        Dictionary<string, ParquetTable> views = new(StringComparer.OrdinalIgnoreCase);
        foreach (NamedTable table in facts.Tables.OfType<NamedTable>())
        {
            views[table.Name] = files.PathOf(table) is var path && ParquetTable.IsAt(path)
                ? files.OpenParquet(path)
                : throw table.Place.Error(
                    Problems.CannotPushDown($"'{table.Name}' is not a Parquet file, and no connection is given."));
        }

        IEnumerable<string> statements = facts.Tables.OfType<DerivedTable>().Select(view => view.Sql);
        foreach (string word in statements.Concat(facts.Filters).SelectMany(FileQuery.WordsOf))
        {
            if (files.FindMentioned(word) is { } path && ParquetTable.IsFile(path))
            {
                views.TryAdd(word, files.OpenParquet(path));
            }
        }

        IEnumerable<TableReference> withoutSchemas =
            facts.Tables.Select(table => table is NamedTable named ? named with { Schema = null } : table);
        Relation unqualified = facts with { Tables = [.. withoutSchemas] };
        try
        {
            return new SqlRelation(unqualified, new Database(Start(views).Duplicate, SqlDialect.DuckDb), files.Monitor);
        }
        catch (DbException failure)
        {
            throw facts.Tables[0].Place.Error(Problems.SourceFailed(
                $"A file cannot be read as Parquet. {DriverMessages.ReasonOf(failure, connectionString: null)}"));
        }
    }

    private static DuckDBConnection Start(Dictionary<string, ParquetTable> views)
    {
        string spillFolder = Path.Combine(Path.GetTempPath(), $"mdx-{Guid.NewGuid():N}");
        string[] statements =
        [
            "SET enable_external_file_cache = false",
            DuckDbSandbox.Confinement(views.Values.SelectMany(table => table.Paths), spillFolder),
            .. views.Select(view => $"CREATE VIEW {TableQuery.Quote(view.Key)} AS {view.Value.Sql}"),
        ];
        var connection = new DuckDBConnection("Data Source=:memory:");
        connection.Open();
        using DbCommand command = connection.CreateCommand();
        command.CommandText = string.Join("; ", statements);
        command.ExecuteNonQuery();
        return connection;
    }
}
