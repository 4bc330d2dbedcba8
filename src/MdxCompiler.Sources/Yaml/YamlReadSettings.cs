using MdxCompiler.Sources.Files;

namespace MdxCompiler.Sources.Yaml;

/// <summary>Reads the settings of a data file, from a cube's <c>read</c> or from the file beside the data.</summary>
internal static class YamlReadSettings
{
    private static readonly string[] Keys =
        ["dateOrder", "decimal", "encoding", "delimiter", "headerLine", "sheet", "totalsRow", "notes", "text"];

    public static ReadSettings? Under(YamlEntry cube) => cube.Child("read", Keys) is { } entry ? Of(entry) : null;

    public static ReadSettings Beside(string dataPath, LoadMonitor monitor)
    {
        string path = dataPath + ReadSettings.FileSuffix;
        return File.Exists(path)
            ? Of(new YamlEntry(path, YamlDocumentReader.Read(path, monitor), Keys))
            : new ReadSettings();
    }

    private static ReadSettings Of(YamlEntry entry) => new()
    {
        DateOrder = entry.Choice<DateOrder>("dateOrder"),
        Decimal = entry.Choice<DecimalMark>("decimal"),
        TotalsRow = entry.Choice<LineHandling>("totalsRow"),
        Notes = entry.Choice<LineHandling>("notes"),
        HeaderLine = entry.Integer("headerLine", 1, int.MaxValue),
        Sheet = entry.Text("sheet"),
        Text = [.. entry.Texts("text")],
        Encoding = entry.Text("encoding") is { } name
            ? TextFile.EncodingNamed(name)
                ?? throw entry.Error(
                    "encoding", $"There is no encoding '{name}'. Names are such as utf-8, windows-1251 and shift_jis.")
            : null,
        Delimiter = entry.Text("delimiter") switch
        {
            null => null,
            "tab" or @"\t" => '\t',
            [not ('"' or '\r' or '\n') and var single] => single,
            _ => throw entry.Error("delimiter", "'delimiter' must be one character, or 'tab'."),
        },
    };
}
