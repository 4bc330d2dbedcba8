using MdxCompiler.Building;
using MdxCompiler.Diagnostics;

namespace MdxCompiler.Sources.Files;

/// <summary>
/// Where the table starts in a file, and what its columns are called. A column without a heading gets its number, and
/// one that repeats a heading a number after it.
/// </summary>
internal sealed record TableLayout(Record Header, ImmutableArray<string> Names)
{
    /// <summary>How many records at the top of a file decide its layout.</summary>
    public const int SampleRecords = 50;

    /// <summary>The first column that has a heading.</summary>
    public int FirstColumn { get; } = Array.FindIndex(Header.Cells, cell => cell.Length > 0);

    public static TableLayout Of(RecordReader reader, string path, int? headerLine, LoadMonitor monitor)
    {
        List<Record> sample = [];
        while (sample.Count < SampleRecords && reader.Read())
        {
            if (reader.Extent > 0 && reader.Line >= (headerLine ?? 0))
            {
                sample.Add(reader.ToRecord());
            }
        }

        if (sample.Count == 0)
        {
            throw new Place(path).Error(Problems.MalformedFile(
                headerLine is null ? "The file is empty." : $"The file has nothing from line {headerLine} on."));
        }

        Record header = headerLine is null ? FindHeader(sample, path, monitor) : sample[0];
        return new TableLayout(header, NamesOf(header));
    }

    /// <summary>The names that were given to the later columns which repeat a column's heading.</summary>
    public IEnumerable<string> RepeatsOf(int column) => Enumerable.Range(column + 1, Names.Length - column - 1)
        .Where(later => Header.Cells[later] == Header.Cells[column] && Names[column] == Tidy(Header.Cells[column]))
        .Select(later => Names[later]);

    /// <summary>Whether a record is the header again, as where files were joined end to end.</summary>
    public bool IsHeader(RecordReader record)
    {
        for (int cell = 0; cell < Header.Cells.Length; cell++)
        {
            if (!record[cell].TrimStart('\uFEFF').SequenceEqual(Header.Cells[cell]))
            {
                return false;
            }
        }

        return Header.Cells.Length > 1;
    }

    // Jira repeats a heading for each label or sprint of an issue.
    private static ImmutableArray<string> NamesOf(Record header)
    {
        string[] names =
            [.. header.Cells.Select((cell, index) => cell.Length == 0 ? $"Column {index + 1}" : Tidy(cell))];
        HashSet<string> taken = [.. names.Select(ColumnNames.Fold)];
        Dictionary<string, int> lastNumber = [];
        for (int index = 0; index < names.Length; index++)
        {
            string heading = names[index];
            if (!lastNumber.TryAdd(heading, 1))
            {
                do
                {
                    names[index] = $"{heading} {++lastNumber[heading]}";
                }
                while (!taken.Add(ColumnNames.Fold(names[index])));
            }
        }

        return [.. names];
    }

    private static Record FindHeader(List<Record> sample, string path, LoadMonitor monitor)
    {
        // A title fills few of the table's columns. Rows may be sparse too, but then the header is the fullest record.
        int width = sample.Max(record => record.Filled);
        int usual = sample.GroupBy(record => record.Cells.Length).Max(group => (group.Count(), group.Key)).Key;
        int index = Math.Max(
            0, sample.FindIndex(record => record.Filled * 2 > Math.Min(width, usual) && record.Cells.Length >= usual));
        if (index > 0 && HasData(sample[index]) && !HasData(sample[index - 1])
            && (sample[index - 1].Filled > 1 || usual <= 2))
        {
            index--;
        }

        Record header = sample[index];
        string advice = ReadSettings.Advice(path, $"'headerLine: {header.Line}', or the right line,");
        if (HasData(header))
        {
            throw new Place(path, header.Line).Error(Problems.AmbiguousData(
                $"This line looks like data, so the file seems to have no header. Add one if that is so.{advice}"));
        }

        if (index > 0)
        {
            monitor.Warn(new Place(path, header.Line), Problems.Assumed(
                $"This line is taken as the header, and the text above it as a title.{advice}"));
        }

        return header;
    }

    // Years are common as headings; other numbers and dates are not.
    private static bool HasData(Record record) =>
        record.Cells.Any(
            cell => (NumberText.IsNumber(cell) && cell is not ['1' or '2', '9' or '0', _, _]) || DateText.IsDate(cell));

    private static string Tidy(string heading) =>
        string.Join(' ', CellText.Clean(heading).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
}
