using MdxCompiler.Building;
using MdxCompiler.Diagnostics;

namespace MdxCompiler.Sources.Files;

/// <summary>A text file or a workbook as a table. Only the columns that are asked for are kept, each as its distinct texts.</summary>
internal sealed class DataFile
{
    private readonly CsvDialect? dialect;
    private readonly TableLayout layout;
    private readonly FileColumn?[] loaded;
    private int? rowCount;

    public DataFile(string path, ReadSettings settings, LoadMonitor monitor)
    {
        (Path, Settings, Monitor) = (path, settings, monitor);
        dialect = SheetReader.IsWorkbook(path) ? null : CsvDialect.Of(path, settings, monitor);
        using RecordReader reader = Open();
        layout = TableLayout.Of(reader, path, settings.HeaderLine, monitor);
        loaded = new FileColumn[Names.Count];
        TextColumns = [.. settings.Text.Select(name => ColumnNames.Find(name, Names, new Place(path, layout.Header.Line).Error))];
        Conventions = new FileConventions(this, dialect?.Delimiter);
    }

    public string Path { get; }

    public ReadSettings Settings { get; }

    public LoadMonitor Monitor { get; }

    public FileConventions Conventions { get; }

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

    private RecordReader Open() => dialect?.Open(Path) ?? new SheetReader(Path, Settings.Sheet, Monitor);

    private int Load(int[] indexes)
    {
        TextColumnBuilder[] columns = [.. indexes.Select(_ => new TextColumnBuilder())];
        IProgress<long>? progress = Monitor.ProgressOf(System.IO.Path.GetFileName(Path));
        using RecordReader reader = Open();
        var filter = new RowFilter(Path, layout, Settings.TotalsRow, Monitor);
        int rows = 0;
        while (reader.Read())
        {
            if (!filter.IsRow(reader))
            {
                continue;
            }

            for (int column = 0; column < columns.Length; column++)
            {
                columns[column].Append(reader[indexes[column]], reader.Line);
            }

            if (++rows % ReaderFeed.RowsBetweenReports == 0)
            {
                Monitor.Cancellation.ThrowIfCancellationRequested();
                progress?.Report(rows);
            }
        }

        filter.Finish();
        foreach ((int index, TextColumnBuilder column) in indexes.Zip(columns))
        {
            loaded[index] = new FileColumn(this, index, column.Build(Names[index]), column.FirstLines);
        }

        return rows;
    }
}
