using System.Text;
using System.Text.RegularExpressions;

namespace MdxCompiler.Sources.Files;

/// <summary>The encoding and the delimiter of a text file.</summary>
internal sealed partial record CsvDialect(Encoding Encoding, char Delimiter, bool HasSepLine)
{
    private const string Delimiters = ",;\t|";
    private const int SampleLength = 1 << 15;

    public static CsvDialect Of(string path, ReadSettings settings, LoadMonitor monitor)
    {
        string advice = ReadSettings.Advice(path, "its encoding, such as 'encoding: windows-1252',");
        Encoding encoding = TextFile.Detect(path, settings.Encoding, monitor, advice);
        using StreamReader reader = TextFile.Open(path, encoding);
        char[] buffer = new char[SampleLength];
        string sample = new(buffer, 0, reader.ReadBlock(buffer));
        Match sep = SepLine().Match(sample);
        char delimiter = settings.Delimiter ?? (sep.Success ? sep.Groups[1].Value[0] : Likeliest(sample));
        return new CsvDialect(encoding, delimiter, sep.Success);
    }

    public RecordReader Open(string path)
    {
        StreamReader text = TextFile.Open(path, Encoding);

        // A program that knows nothing of the mark may have kept it and added its own.
        while (text.Peek() == '\uFEFF')
        {
            text.Read();
        }

        var reader = new CsvReader(text, Delimiter, path);
        if (HasSepLine)
        {
            reader.Read();
        }

        return reader;
    }

    [GeneratedRegex("""\A"?sep=([^\r\n])"?[,;\t]*[\r\n]""", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SepLine();

    // A value in quotes, between any of the delimiters. The sample may end inside one.
    [GeneratedRegex(
        """(?<=^|[,;\t|\r])[ \uFEFF]*"(?>[^"]+|"")*(?:"(?=[ ]*(?:[,;\t|\r\n]|\z))|\z)""", RegexOptions.Multiline)]
    private static partial Regex QuotedValue();

    // What is inside quotes is no evidence, however many semicolons or lines a comment has.
    private static char Likeliest(string sample)
    {
        string[] records = [.. QuotedValue().Replace(sample, "x")
            .Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
            .Take(TableLayout.SampleRecords)];
        return Delimiters.MaxBy(delimiter => Fit(records, delimiter));
    }

    // How many records have it the commonest number of times, and that number. The right one is in the header too.
    private static (int Records, int Times) Fit(string[] records, char delimiter) => records
        .Select(record => record.AsSpan().Count(delimiter))
        .Where(times => times > 0)
        .GroupBy(times => times)
        .Select(alike => (alike.Count(), alike.Key))
        .DefaultIfEmpty()
        .Max();
}
