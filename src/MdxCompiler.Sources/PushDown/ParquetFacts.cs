using System.Data.Common;
using DuckDB.NET.Data;
using MdxCompiler.Diagnostics;
using MdxCompiler.Sources.Databases;
using MdxCompiler.Sources.Tables;

namespace MdxCompiler.Sources.PushDown;

/// <summary>Parquet files as a database. Each statement has a DuckDB of its own, so a cube holds nothing that would need disposing of.</summary>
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
        return new SqlRelation(unqualified, new Database(() => new Connection(views), SqlDialect.DuckDb), files.Monitor);
    }

    private sealed class Connection(Dictionary<string, string[]> views) : DuckDBConnection("Data Source=:memory:")
    {
        public override void Open()
        {
            base.Open();
            string spillFolder = Path.Combine(Path.GetTempPath(), $"mdx-{Guid.NewGuid():N}");
            IEnumerable<string> definitions = views.Select(view =>
                $"CREATE VIEW {TableQuery.Quote(view.Key)} AS FROM read_parquet([{string.Join(", ", view.Value.Select(TableQuery.Literal))}])");
            using DbCommand command = CreateCommand();
            command.CommandText = string.Join("; ", definitions.Prepend(DuckDbSandbox.Confinement(views.Values.SelectMany(paths => paths), spillFolder)));
            command.ExecuteNonQuery();
        }
    }
}
