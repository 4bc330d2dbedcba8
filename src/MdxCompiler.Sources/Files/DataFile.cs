using MdxCompiler.Building;
using MdxCompiler.Diagnostics;
using MdxCompiler.Sources.Files.Rows;
using MdxCompiler.Sources.Files.Workbooks;

namespace MdxCompiler.Sources.Files;

/// <summary>
/// A text file or a workbook as a table. Only the columns that are asked for are kept, each as its distinct texts.
/// </summary>
internal sealed class DataFile
{
    private readonly TableLayout layout;
    private readonly RowFilter filter;
    private readonly FileColumn?[] loaded;
    private int? rowCount;

    public DataFile(string path, ReadSettings settings, LoadMonitor monitor)
    {
        Path = path;
        Settings = settings;
        Monitor = monitor;
        CsvDialect? dialect = IsWorkbook ? null : CsvDialect.Of(path, settings, monitor);
        Func<RecordReader> open = dialect is null ? OpenerOfSheet() : () => dialect.Open(path);
        using RecordReader reader = open();
        layout = TableLayout.Of(reader, path, settings.HeaderLine, monitor);
        filter = new RowFilter(this, layout, open);
        loaded = new FileColumn[Names.Count];
        var header = new Place(path, layout.Header.Line);
        TextColumns = [.. settings.Text.Select(name => ColumnNames.Find(name, Names, header.Error))];
        Conventions = new FileConventions(this, dialect?.Delimiter);
    }

    public string Path { get; }

    public ReadSettings Settings { get; }

    public LoadMonitor Monitor { get; }

    public FileConventions Conventions { get; }

    public bool IsWorkbook => Workbook.IsWorkbook(Path);

    public IReadOnlyList<string> Names => layout.Names;

    /// <summary>The indexes of the columns that the settings call text.</summary>
    public ImmutableArray<int> TextColumns { get; }

    public int RowCount => rowCount ??= Load([]);

    public bool HasHeading(int index) => layout.Header.Cells[index].Length > 0;

    public FileColumn[] AllColumns() => Columns([.. Enumerable.Range(0, Names.Count)]);

    /// <summary>Reads those of the columns that are not yet in memory, in one pass.</summary>
    public FileColumn[] Columns(int[] indexes)
    {
        if (indexes.Where(index => loaded[index] is null).Distinct().ToArray() is { Length: > 0 } missing)
        {
            int rows = Load(missing);
            rowCount = rowCount is null || rowCount == rows
                ? rows
                : throw new Place(Path).Error(Problems.SourceFailed("The file changed while it was being read."));
        }

        return [.. indexes.Select(index => loaded[index]!)];
    }

    private Func<RecordReader> OpenerOfSheet()
    {
        var workbook = Workbook.Open(Path, Monitor);
        int sheet = workbook.FindSheet(Settings.Sheet);
        return () => workbook.ReadSheet(sheet);
    }

    private int Load(int[] indexes)
    {
        TextColumnBuilder[] columns = [.. indexes.Select(_ => new TextColumnBuilder())];
        IProgress<long>? progress = Monitor.ProgressOf(System.IO.Path.GetFileName(Path));
        int rows = 0;
        foreach (RecordReader row in filter.Rows())
        {
            for (int column = 0; column < columns.Length; column++)
            {
                columns[column].Append(row[indexes[column]], row.Line);
            }

            if (++rows % ReaderFeed.RowsBetweenReports == 0)
            {
                progress?.Report(rows);
            }
        }

        if (rows == 0)
        {
            Monitor.Warn(new Place(Path, layout.Header.Line), Problems.Assumed("The table has a header and no rows."));
        }

        foreach ((int index, TextColumnBuilder column) in indexes.Zip(columns))
        {
            loaded[index] = new FileColumn(this, index, column.Build(Names[index]), column.FirstLines);
            WarnOfRepeats(index);
        }

        return rows;
    }

    private void WarnOfRepeats(int column)
    {
        if (HasHeading(column) && layout.RepeatsOf(column).ToArray() is [var second, ..] repeats)
        {
            string others = repeats.Length == 1
                ? $"the other is '{second}'"
                : $"the others are '{second}' to '{repeats[^1]}'";
            Monitor.Warn(new Place(Path, layout.Header.Line, column + 1), Problems.Assumed(
                $"{repeats.Length + 1} columns are headed '{Names[column]}'."
                + $" That name stands for the first; {others}."));
        }
    }
}
