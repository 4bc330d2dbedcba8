using System.Data.Common;
using MdxCompiler.Diagnostics;
using MdxCompiler.Sources.Databases;
using MdxCompiler.Sources.Files;
using MdxCompiler.Sources.Parquet;
using MdxCompiler.Sources.PushDown;
using MdxCompiler.Sources.Yaml;

namespace MdxCompiler.Sources.Tables;

/// <summary>The data files in a folder as tables. DuckDB is started only for Parquet, joins and SQL.</summary>
internal sealed class FileTables(string folder, LoadMonitor monitor) : ITableSource, IDisposable
{
    private static readonly string[] Extensions = [".csv", ".parquet", ".tsv", ".xlsx"];

    private readonly Dictionary<(string Path, ReadSettings? Settings), DataFile> opened = [];
    private readonly Dictionary<string, ParquetTable> parquetTables = [];
    private readonly Lazy<string[]> fileNames =
        new(() =>
            [.. Directory.EnumerateFiles(folder).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal)]);
    private DuckDbSandbox? sandbox;

    public ImmutableArray<string> Dialects => ["postgres", "generic", "duckdb"];

    public LoadMonitor Monitor => monitor;

    private SchemaFiles SchemaFiles => field ??= new SchemaFiles(this);

    public string Adapt(string sql, string dialect, Place place)
    {
        if (dialect == "generic" && DuckDbTranslator.MayDivideWholeNumbers(sql))
        {
            monitor.Warn(place with { Column = 0 }, Problems.GenericDivision());
        }

        return SchemaFiles.Unqualify(
            DuckDbTranslator.Translate(sql, dialect == "generic" ? Dialects[0] : dialect), place);
    }

    public NamedTable Locate(NamedTable table) =>
        table with { Name = SchemaFiles.NameOf(table.Schema, table.Name, table.Place), Schema = null };

    public int Read(TableQuery query) => new FileQuery(query, this).Run();

    public SqlRelation OpenInPlace(Relation facts) => ParquetFacts.Open(facts, this);

    /// <summary>
    /// The file that a table's name stands for, or null. Schemas often come from databases that ignore letter case.
    /// </summary>
    public string? Find(string table)
    {
        string[] candidates = [table.Replace('\\', '/'), .. Extensions.Select(extension => table + extension)];
        return candidates.Select(name => Path.Combine(folder, name)).FirstOrDefault(File.Exists) is { } path
            ? Path.GetFullPath(path)
            : FindBeside(candidates) ?? FindMentioned(table);
    }

    /// <summary>
    /// The file that a word in SQL stands for if it is a table's name, or null. It never leads out of the folder.
    /// </summary>
    public string? FindMentioned(string word) => word.Split('/') is [var schema, var table]
        ? FindInSubfolder(schema, table)
        : FindBeside([.. Extensions.Select(extension => word + extension)]);

    /// <summary>The file or the folder of Parquet files that a table's name stands for, or null.</summary>
    public string? FindTable(string table) => Find(table) ?? FindFolder(table);

    public string PathOf(NamedTable table) => FindTable(table.Name) ?? throw table.Place.Error(Problems.SourceFailed(
        $"There is no file '{table.Name}'{(Path.HasExtension(table.Name) ? "" : " (.csv, .parquet, .tsv or .xlsx)")} "
        + $"in '{folder}'."
        + Spelling.Hint(Path.HasExtension(table.Name) ? table.Name : table.Name + Extensions[0], fileNames.Value)));

    /// <summary>A text file or workbook, read as the model says, else as the settings beside it say.</summary>
    public DataFile Open(string path, ReadSettings? settings = null)
    {
        if (!opened.TryGetValue((path, settings), out DataFile? file))
        {
            opened[(path, settings)] =
                file = new DataFile(path, settings ?? YamlReadSettings.Beside(path, monitor), monitor);
        }

        return file;
    }

    public ParquetTable OpenParquet(string path)
    {
        if (!parquetTables.TryGetValue(path, out ParquetTable? table))
        {
            parquetTables[path] = table = new ParquetTable(path, this);
        }

        return table;
    }

    /// <summary>
    /// Runs a step in DuckDB. If that fails, <paramref name="explain"/> turns its reason into messages.
    /// </summary>
    public T InDuckDb<T>(
        IReadOnlyCollection<string> parquetFiles,
        Func<DuckDbSandbox, T> step,
        Func<string, IEnumerable<Diagnostic>> explain)
    {
        try
        {
            if (sandbox?.CanRead(parquetFiles) != true)
            {
                Dispose();
            }

            return step(sandbox ??= new DuckDbSandbox(parquetFiles));
        }
        catch (Exception failure) when (failure is DbException or OverflowException or InvalidCastException or ArgumentException or InvalidOperationException)
        {
            monitor.Cancellation.ThrowIfCancellationRequested();

            // After an empty line DuckDB quotes the statement, which is ours and not the model's.
            string reason = failure.Message.Split("\n\n")[0].ReplaceLineEndings(" ");
            throw new MdxException(explain(reason), failure);
        }
    }

    public void Dispose()
    {
        sandbox?.Dispose();
        sandbox = null;
    }

    private string? FindFolder(string table) =>
        Path.GetFullPath(table, folder) is var parts && ParquetFolder.HasParts(parts)
            ? Path.TrimEndingDirectorySeparator(parts)
            : null;

    private string? FindInSubfolder(string subfolder, string table) => (
        from extension in Extensions
        from directory in Directory.EnumerateDirectories(folder)
        where Path.GetFileName(directory).Equals(subfolder, StringComparison.OrdinalIgnoreCase)
        from path in Directory.EnumerateFiles(directory)
        where Path.GetFileName(path).Equals(table + extension, StringComparison.OrdinalIgnoreCase)
        select path).FirstOrDefault();

    private string? FindBeside(string[] candidates) => candidates
        .SelectMany(candidate =>
            fileNames.Value.Where(name => name.Equals(candidate, StringComparison.OrdinalIgnoreCase)))
        .Select(name => Path.Combine(folder, name)).FirstOrDefault();
}
