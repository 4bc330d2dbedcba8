using MdxCompiler.Sources.Files;

namespace MdxCompiler.Tests.Sources;

internal sealed class CsvReaderTests
{
    // The text is several buffers long and some cells outgrow the first record's, so every boundary is crossed.
    [Test]
    public void ReadsBackWhatWasWritten([Values(',', '\t')] char delimiter, [Values("\n", "\r\n", "\r")] string lineEnd)
    {
        var random = new Random(13);
        string[][] records = [.. Enumerable.Range(0, 1000).Select(_ => RandomRecord(random))];
        string text = string.Concat(records.Select(cells => string.Join(delimiter, cells.Select(Written)) + lineEnd));

        List<string[]> read = [];
        using var reader = new CsvReader(new StringReader(text), delimiter, "t.csv");
        while (reader.Read())
        {
            read.Add([.. Enumerable.Range(0, reader.Count).Select(cell => reader[cell].ToString())]);
        }

        Assert.That(read, Is.EqualTo(records));

        string Written(string cell) => cell.AsSpan().ContainsAny(delimiter, '"', '\n')
            ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : cell;
    }

    private static string[] RandomRecord(Random random) =>
        [.. Enumerable.Range(0, random.Next(1, 8)).Select(_ => RandomCell(random))];

    private static string RandomCell(Random random)
    {
        string letters = random.Next(3) == 0 ? "ab ,;\t\"\né" : "ab 1.é";
        return random.GetString(letters, random.Next(50) == 0 ? random.Next(3000) : random.Next(8)).Trim();
    }
}
