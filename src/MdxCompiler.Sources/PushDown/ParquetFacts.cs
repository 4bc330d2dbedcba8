using System.Data.Common;
using DuckDB.NET.Data;
using MdxCompiler.Diagnostics;
using MdxCompiler.Sources.Databases;
using MdxCompiler.Sources.Tables;

namespace MdxCompiler.Sources.PushDown;

/// <summary>
/// Parquet files as a database. Its DuckDB keeps nothing between statements, and is finalized with the cubes that use it:
/// a cube cannot be disposed of, since queries may still be running on it after a refresh.
/// </summary>
internal static class ParquetFacts
{
    public static SqlRelation Open(Relation facts, FileTables files)
    {
        Dictionary<string, string[]> views = new(StringComparer.OrdinalIgnoreCase);
        foreach (NamedTable table in facts.Tables.OfType<NamedTable>())
        {
            views[table.Name] = files.PartsOf(table) is var paths && paths.All(FileTables.IsParquet) ? paths : throw table.Place.Error(
                Problems.CannotPushDown($"'{table.Name}' is not a Parquet file, and no connection is given."));
        }

        foreach (string word in facts.Tables.OfType<DerivedTable>().Select(view => view.Sql).Concat(facts.Filters).SelectMany(FileQuery.WordsOf))
        {
            if (files.FindMentioned(word) is { } path && FileTables.IsParquet(path))
            {
                views.TryAdd(word, [path]);
            }
        }

        Relation unqualified = facts with { Tables = [.. facts.Tables.Select(table => table is NamedTable named ? named with { Schema = null } : table)] };
        try
        {
            return new SqlRelation(unqualified, new Database(Start(views).Duplicate, SqlDialect.DuckDb), files.Monitor);
        }
        catch (DbException failure)
        {
            throw facts.Tables[0].Place.Error(Problems.SourceFailed($"A file cannot be read as Parquet. {DriverMessages.ReasonOf(failure, connectionString: null)}"));
        }
    }

    private static DuckDBConnection Start(Dictionary<string, string[]> views)
    {
        var connection = new DuckDBConnection("Data Source=:memory:");
        connection.Open();
        string spillFolder = Path.Combine(Path.GetTempPath(), $"mdx-{Guid.NewGuid():N}");
        IEnumerable<string> definitions = views.Select(view =>
            $"CREATE VIEW {TableQuery.Quote(view.Key)} AS FROM read_parquet([{string.Join(", ", view.Value.Select(TableQuery.Literal))}])");
        using DbCommand command = connection.CreateCommand();
        command.CommandText = string.Join(
            "; ", ["SET enable_external_file_cache = false", DuckDbSandbox.Confinement(views.Values.SelectMany(paths => paths), spillFolder), .. definitions]);
        command.ExecuteNonQuery();
        return connection;
    }
}
