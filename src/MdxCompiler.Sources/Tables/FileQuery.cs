using System.Text.RegularExpressions;
using MdxCompiler.Building;
using MdxCompiler.Diagnostics;
using MdxCompiler.Sources.Files;
using MdxCompiler.Sources.Parquet;

namespace MdxCompiler.Sources.Tables;

/// <summary>
/// Answers one query from files. Plain columns of text files and workbooks go straight to their targets, and so keep
/// their lines for messages. DuckDB gets only the columns that SQL mentions, and gives back the rest of the values and
/// the numbers of the rows that it kept.
/// </summary>
internal sealed partial class FileQuery(TableQuery query, FileTables files)
{
    private const string RowColumn = "#row";

    private readonly Dictionary<string, DataFile> fileOfAlias = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, string> parquetOfAlias = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<FileColumn> sentToSql = [];
    private bool givesText = true;
    private bool gaveText;

    /// <summary>The words and quoted names in some SQL, any of which may be a table or a column.</summary>
    public static string[] WordsOf(string sql) =>
        [.. Words().Matches(sql)
            .Select(match => match.Groups["word"].Value.Replace("\"\"", "\"", StringComparison.Ordinal))
            .Distinct()];

    public int Run()
    {
        foreach (NamedTable table in query.From.Tables.OfType<NamedTable>())
        {
            string path = files.PathOf(table);
            if (ParquetTable.IsAt(path))
            {
                parquetOfAlias[table.Alias] = path;
            }
            else
            {
                fileOfAlias[table.Alias] = files.Open(path, table.Settings);
            }
        }

        ILookup<string?, SelectedColumn> byAlias = query.Columns.ToLookup(
            column => column.Term is ColumnTerm term && fileOfAlias.ContainsKey(term.Alias) ? term.Alias : null,
            StringComparer.OrdinalIgnoreCase);
        bool keepsAllRows = query.From is { Tables.Length: 1, Filters.IsEmpty: true };
        if (keepsAllRows && fileOfAlias.TryGetValue(query.From.Alias, out DataFile? only) && !byAlias.Contains(null))
        {
            Fill(only, query.Columns, rows: null);
            return only.RowCount;
        }

        Dictionary<string, RowNumbers> rowsOfAlias =
            fileOfAlias.Keys.ToDictionary(alias => alias, _ => new RowNumbers());
        int rowCount = RunSql([.. byAlias[null].Select(AsInFile)], rowsOfAlias, byAlias);
        foreach ((string alias, RowNumbers rows) in rowsOfAlias)
        {
            Fill(
                fileOfAlias[alias],
                [.. byAlias[alias]],
                rows.AreAllOf(fileOfAlias[alias].RowCount) ? null : rows.Numbers);
        }

        return rowCount;
    }

    private static int IndexOf(DataFile file, SelectedColumn column) =>
        ColumnNames.Find(((ColumnTerm)column.Term).Name, file.Names, column.Place.Error);

    private static void Fill(DataFile file, ImmutableArray<SelectedColumn> columns, List<int>? rows)
    {
        foreach ((SelectedColumn selected, FileColumn whole) in columns.Zip(
            file.Columns([.. columns.Select(column => IndexOf(file, column))])))
        {
            FileColumn column = rows is null ? whole : whole.Gather(rows);
            selected.Target.Fill(selected.Target switch
            {
                NumberColumnBuilder => column.AsNumbers(),
                DayColumnBuilder => column.AsDates(),
                KeyColumnBuilder key => key.Read(column),
                ExtremeColumnBuilder extreme => extreme.Read(column),
                _ => column.AsFound(),
            });
            if (selected.Target is CodedColumnBuilder and not (DayColumnBuilder or KeyColumnBuilder { IsText: true })
                && column.FindStray() is { } stray)
            {
                file.Monitor.Warn(stray.Place, stray.Problem with { Severity = DiagnosticSeverity.Warning });
            }
        }
    }

    // A quoted identifier, a text literal or comment (both passed over), or a plain word.
    [GeneratedRegex("""
        "(?<word>(?:[^"]|"")*)"|'[^']*'|--.*|(?<word>\w+)
        """)]
    private static partial Regex Words();

    // A star that stands for columns, and is neither a product nor count(*).
    [GeneratedRegex(
        @"(?:\bselect|\bdistinct|[,.])\s*\*|\bnatural\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex AllColumns();

    private SelectedColumn AsInFile(SelectedColumn column)
    {
        if (column.Term is not ColumnTerm term || !parquetOfAlias.TryGetValue(term.Alias, out string? path))
        {
            return column;
        }

        string[] names = [.. files.OpenParquet(path).Columns.Select(field => field.Name)];
        return column with
        {
            Term = term with { Name = names[ColumnNames.Find(term.Name, names, column.Place.Error)] }
        };
    }

    private int RunSql(
        ImmutableArray<SelectedColumn> computed,
        Dictionary<string, RowNumbers> rowsOfAlias,
        ILookup<string?, SelectedColumn> direct)
    {
        TableQuery rest = query with
        {
            Columns =
            [
                .. computed,
                .. rowsOfAlias.Select(rows =>
                    new SelectedColumn(new ColumnTerm(rows.Key, RowColumn), rows.Value, query.Place))
            ],
        };
        string sql = rest.ToSql(TableQuery.Quote, table => TableQuery.Quote(table.Name));
        string[] words = WordsOf(sql);
        Dictionary<string, (string Path, NamedTable? Table)> tables = TablesIn(words);
        if (rowsOfAlias.Count > 0 && query.From.Tables.Length > 1)
        {
            // A join gives its rows in any order, and the first row of a member decides its properties.
            sql += $" ORDER BY {string.Join(", ", Enumerable.Range(computed.Length + 1, rowsOfAlias.Count))}";
        }

        // Before the statement's DuckDB is opened, since a folder needs one to work out its SQL.
        string[] parquet = [.. tables.Values.Select(table => table.Path).Where(ParquetTable.IsAt).Distinct()];
        Dictionary<string, string> sqlOfParquet =
            parquet.ToDictionary(path => path, path => files.OpenParquet(path).Sql);
        string[] readable = [.. parquet.SelectMany(path => files.OpenParquet(path).Paths)];
        try
        {
            return files.InDuckDb(readable, Run, Explain);
        }
        catch (MdxException) when (gaveText && computed.All(column => column.Target.RowCount == 0))
        {
            // Schemas declare most things as String, even year(day), which needs its column as a date.
            givesText = false;
            sentToSql.Clear();
            return files.InDuckDb(readable, Run, Explain);
        }

        int Run(DuckDbSandbox database)
        {
            foreach ((string name, (string path, NamedTable? table)) in tables)
            {
                if (sqlOfParquet.TryGetValue(path, out string? view))
                {
                    database.AddView(name, view);
                    continue;
                }

                DataFile file = files.Open(path, table?.Settings);
                IEnumerable<SelectedColumn> wantedLater = table is null ? [] : direct[table.Alias];
                List<CodedColumn> columns = ColumnsFor(file, words, AllColumns().IsMatch(sql), wantedLater);
                database.AddTable(name, columns, RowColumn, file.RowCount, files.Monitor.Cancellation);
            }

            return parquet.Length > 0
                ? database.ReadAnyTypes(sql, rest, files.Monitor)
                : database.Select(sql, reader => rest.ReadFrom(reader, files.Monitor), files.Monitor.Cancellation);
        }
    }

    // The relation's own tables, and those that a view or a subquery may name.
    private Dictionary<string, (string Path, NamedTable? Table)> TablesIn(string[] words)
    {
        Dictionary<string, (string, NamedTable?)> tables = new(StringComparer.OrdinalIgnoreCase);
        foreach (NamedTable table in query.From.Tables.OfType<NamedTable>())
        {
            tables.TryAdd(table.Name, (files.PathOf(table), table));
        }

        foreach (string word in words)
        {
            if (files.FindMentioned(word) is { } path)
            {
                tables.TryAdd(word, (path, null));
            }
        }

        return tables;
    }

    private List<CodedColumn> ColumnsFor(
        DataFile file, string[] words, bool wantsAll, IEnumerable<SelectedColumn> wantedLater)
    {
        // SQL gets a column under the name that it uses, whatever the header makes of spaces.
        ILookup<string, string> spellings = words.Where(word => word.Length > 0).ToLookup(ColumnNames.Fold);
        int[] indexes = [.. Enumerable.Range(0, file.Names.Count)
            .Where(index => wantsAll || spellings.Contains(ColumnNames.Fold(file.Names[index])))];
        List<CodedColumn> columns = [];
        foreach (FileColumn column in file.Columns([.. indexes, .. wantedLater.Select(column => IndexOf(file, column))])
            .Take(indexes.Length))
        {
            string[] names = [.. spellings[ColumnNames.Fold(column.Name)]];
            sentToSql.AddRange(names.Take(1).Select(_ => column));
            columns.AddRange(
                names.Length == 0 ? [column.Texts] : names.Select(name => TypedForSql(column) with { Name = name }));
        }

        return [.. columns.DistinctBy(column => column.Name, StringComparer.OrdinalIgnoreCase)];
    }

    private CodedColumn TypedForSql(FileColumn column)
    {
        IEnumerable<SelectedColumn> bySql =
            query.Columns.Where(wanted => wanted.Term is not ColumnTerm term || !fileOfAlias.ContainsKey(term.Alias));
        bool isText = givesText
            && DeclaredText.Covers(query with { Columns = [.. bySql] }, column.Name)
            && !KeyColumnBuilder.IsPlain(column.Texts);
        gaveText |= isText;
        return isText ? column.Texts : column.AsFound(mayMerge: true);
    }

    private IEnumerable<Diagnostic> Explain(string reason)
    {
        // DuckDB quotes the word at fault, which leads to the expression.
        string? word = reason.Split('"').ElementAtOrDefault(1);
        SelectedColumn? blamed = query.Columns.FirstOrDefault(
            column =>
                word is { Length: > 0 }
                && column.Term is SqlTerm term
                && term.Sql.Contains(word, StringComparison.Ordinal));
        Diagnostic failure = (blamed?.Place ?? query.Place).Report(
            Problems.SourceFailed($"The SQL for table '{query.From.Alias}' failed. {reason}"));

        // SQL also fails on a column that one bad value has turned into text, and cannot say which.
        return
        [
            failure,
            .. sentToSql.Select(column => column.FindStray())
                .OfType<StrayValue>()
                .Select(stray => stray.Place.Report(stray.Problem))
        ];
    }
}
