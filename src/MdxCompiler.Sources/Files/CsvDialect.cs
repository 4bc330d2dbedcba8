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
        Encoding encoding = TextFile.Detect(path, settings.Encoding, monitor, ReadSettings.Advice(path, "its encoding, such as 'encoding: windows-1252',"));
        using StreamReader reader = TextFile.Open(path, encoding);
        char[] buffer = new char[SampleLength];
        string sample = new(buffer, 0, reader.ReadBlock(buffer));
        Match sep = SepLine().Match(sample);
        char delimiter = settings.Delimiter ?? (sep.Success ? sep.Groups[1].Value[0] : Likeliest(sample, path));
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

    private static char Likeliest(string sample, string path) =>
        Delimiters.Where(sample.Contains).DefaultIfEmpty(',').MaxBy(delimiter => Fit(sample, delimiter, path));

    // How many records have the commonest number of cells, and that number. The right delimiter gives the header as many as the rows.
    private static (int Records, int Cells) Fit(string sample, char delimiter, string path)
    {
        List<int> counts = [];
        using var reader = new CsvReader(new StringReader(sample), delimiter, path);
        try
        {
            while (counts.Count < TableLayout.SampleRecords && reader.Read())
            {
                counts.Add(reader.Count);
            }
        }
        catch (MdxException)
        {
            // The delimiter is wrong, or the sample ends inside quotes; what was read so far decides.
        }

        return counts.Where(count => count > 1).GroupBy(count => count).Select(group => (group.Count(), group.Key)).DefaultIfEmpty().Max();
    }
}
