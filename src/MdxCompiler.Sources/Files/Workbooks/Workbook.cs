using System.Xml;
using MdxCompiler.Diagnostics;

namespace MdxCompiler.Sources.Files.Workbooks;

/// <summary>A sheet's name, and whether it is visible and holds a value.</summary>
internal sealed record SheetSummary(string Name, bool ShowsData);

/// <summary>An Excel file. It keeps what its sheets share, but no open stream.</summary>
internal abstract class Workbook(string path, LoadMonitor monitor)
{
    public string Path => path;

    public LoadMonitor Monitor => monitor;

    protected abstract IReadOnlyList<SheetSummary> Sheets { get; }

    public static bool IsWorkbook(string path) =>
        System.IO.Path.GetExtension(path).ToUpperInvariant() is ".XLSX" or ".XLSM" or ".XLSB" or ".XLS";

    /// <summary>Goes by the content, since exports often have the extension of the other format.</summary>
    public static Workbook Open(string path, LoadMonitor monitor)
    {
        Span<byte> start = stackalloc byte[16];
        using (FileStream stream = TextFile.OpenBytes(path))
        {
            start = start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        }

        if (start.IsEmpty)
        {
            throw Unreadable(path, "The file is empty.");
        }

        if (start.TrimStart("\uFEFF \t\r\n"u8) is [(byte)'<', ..])
        {
            throw Unreadable(path, "It is a web page or XML. Open it in Excel and save it as .xlsx.");
        }

        bool isZip = start.StartsWith("PK"u8);
        return Guard<Workbook>(path, () => isZip ? new XlsxWorkbook(path, monitor) : new XlsWorkbook(path, monitor));
    }

    public static MdxException Unreadable(string path, string reason, Exception? cause = null) =>
        new([new Place(path).Report(Problems.MalformedFile($"The workbook cannot be read. {reason}"))], cause);

    /// <summary>
    /// Runs a step of reading, and turns the many ways in which a damaged file fails it into one message.
    /// </summary>
    public static T Guard<T>(string path, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception failure) when (failure is InvalidDataException or XmlException or FormatException
            or ArgumentException or InvalidOperationException or NotSupportedException or OverflowException
            or IndexOutOfRangeException or EndOfStreamException)
        {
            throw Damaged(path, failure);
        }
    }

    /// <summary>The index of the named sheet or, without a name, of the first that shows data.</summary>
    public int FindSheet(string? wanted)
    {
        List<SheetSummary> sheets = [.. Sheets];
        string names = string.Join(", ", sheets.Select(sheet => $"'{sheet.Name}'"));
        if (wanted is not null)
        {
            int named = sheets.FindIndex(sheet => sheet.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase));
            string missing = $"There is no sheet '{wanted}'. The sheets are {names}.";
            return named >= 0 ? named : throw new Place(path).Error(Problems.SourceFailed(missing));
        }

        int first = Math.Max(0, sheets.FindIndex(sheet => sheet.ShowsData));
        if (sheets.Count(sheet => sheet.ShowsData) > 1)
        {
            string advice = ReadSettings.Advice(path, "'sheet: NAME'");
            monitor.Warn(new Place(path), Problems.Assumed(
                $"Of the sheets {names}, only '{sheets[first].Name}' is read.{advice}"));
        }

        return sheets.Count > 0 ? first : throw Unreadable(path, "It has no sheet of cells.");
    }

    public RecordReader ReadSheet(int index) => Guard(path, () => OpenSheet(index));

    protected static MdxException Damaged(string path, Exception cause) =>
        Unreadable(path, "It is damaged, or is not an Excel file. If it is text, give it the extension .csv.", cause);

    protected abstract SheetReader OpenSheet(int index);
}
