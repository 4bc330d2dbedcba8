using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Sources.Inference;
using MdxCompiler.Sources.Parquet;
using MdxCompiler.Sources.Tables;
using YamlDotNet.RepresentationModel;

namespace MdxCompiler.Sources.Yaml;

/// <summary>
/// Writes the model of a bare data file. The file is loaded through this same text, so the two cannot differ.
/// </summary>
internal static class InferredModel
{
    private const string Time = "Time";

    public static YamlNode Parse(string path, FileTables files) => YamlDocumentReader.Parse(Of(path, files), path);

    public static string Of(string path, FileTables files)
    {
        string fullPath = Path.GetFullPath(path);
        List<InferredColumn> columns = ParquetTable.IsFile(path)
            ? ParquetColumnRoles.Of(files.OpenParquet(fullPath), new Place(fullPath), files.Monitor)
            : FileColumnRoles.Of(files.Open(fullPath));
        InferredColumn? time = ChooseTime(columns, new Place(fullPath), files.Monitor);
        string cube = Path.GetFileNameWithoutExtension(path) is { Length: > 0 } stem ? stem : Path.GetFileName(path);
        string[] lines =
        [
            "cubes:",
            $"  - name: {Scalar(cube)}",
            "    # The path may also be relative to this file.",
            $"    source: {Scalar(fullPath)}",
            .. Section("dimensions", Dimensions(columns, time)),
            .. Section("measures", Measures(columns)),
        ];
        return string.Join('\n', lines) + '\n';
    }

    private static InferredColumn? ChooseTime(List<InferredColumn> columns, Place file, LoadMonitor monitor)
    {
        List<InferredColumn> dates = columns.FindAll(column => column.Role == ColumnRole.Date);
        if (dates.Count > 1)
        {
            string others = string.Join(", ", dates.Skip(1).Select(column => $"'{column.Name}'"));
            monitor.Warn(file, Problems.Assumed(
                $"[{Time}] is the first date column, '{dates[0].Name}', and not {others}."
                + " To choose another, change 'date' in the model that 'mdx init' prints."));
        }

        return dates.FirstOrDefault();
    }

    private static List<string> Dimensions(List<InferredColumn> columns, InferredColumn? time)
    {
        List<InferredColumn> plain = columns.FindAll(column =>
            column.Role is not (ColumnRole.Amount or ColumnRole.Rate) && (column != time || column.KeepsDimension));

        // Where two headings differ only in letter case, a text has the first claim to the name.
        HashSet<string> taken = new(time is null ? ["Measures"] : ["Measures", Time], StringComparer.OrdinalIgnoreCase);
        Dictionary<InferredColumn, string> entries = plain
            .OrderBy(column => column.Role == ColumnRole.Identifier)
            .ToDictionary(column => column, column => Entry(column.Name, taken));
        string[] timeEntry = time is null ? [] : [$"{{ name: {Time}, date: {Scalar(time.Name)} }}"];
        return [.. timeEntry, .. plain.Select(column => entries[column])];
    }

    // The first is the default. An identifier's sum means little, but saved queries may name it, so it is only hidden.
    private static List<string> Measures(List<InferredColumn> columns)
    {
        HashSet<string> taken = new([StoredMeasure.FactCountName], StringComparer.OrdinalIgnoreCase);
        List<string> shown = [];
        List<string> hidden = [];
        bool hasAmount = false;
        foreach (InferredColumn column in columns)
        {
            switch (column.Role)
            {
                case ColumnRole.Identifier:
                    hidden.Add(Entry(column.Name, taken, "hidden: true"));
                    break;
                case ColumnRole.Amount when !hasAmount:
                    shown.Insert(0, Entry(column.Name, taken));
                    hasAmount = true;
                    break;
                case ColumnRole.Amount or ColumnRole.Rate:
                    shown.Add(Entry(column.Name, taken));
                    break;
            }
        }

        if (shown.Count == 0 && hidden.Count > 0)
        {
            shown.Add($"{{ name: {FreeName("Count", taken)}, aggregate: count }}");
        }

        return [.. shown, .. hidden];
    }

    private static string Entry(string column, HashSet<string> taken, params string[] keys)
    {
        string name = FreeName(column, taken);
        string[] rest = name == column ? keys : [$"column: {Scalar(column)}", .. keys];
        return rest.Length == 0 ? Scalar(name) : $"{{ name: {Scalar(name)}, {string.Join(", ", rest)} }}";
    }

    private static string FreeName(string wanted, HashSet<string> taken)
    {
        string name = wanted;
        for (int number = 2; !taken.Add(name); number++)
        {
            name = $"{wanted} {number}";
        }

        return name;
    }

    private static IEnumerable<string> Section(string key, List<string> entries) =>
        entries.Count == 0 ? [] : [$"    {key}:", .. entries.Select(entry => $"      - {entry}")];

    private static string Scalar(string text) =>
        text is [not (' ' or '-'), ..] and [.., not ' ']
            && text.All(
                letter => char.IsLetterOrDigit(letter) || letter is ' ' or '_' or '.' or '/' or '-' or '(' or ')')
            ? text
            : $"\"{string.Concat(text.Select(Escape))}\"";

    private static string Escape(char letter) =>
        letter is '"' or '\\' ? $"\\{letter}"
        : char.IsControl(letter) || letter >= '\uFFFD' ? $"\\u{(int)letter:X4}"
        : letter.ToString();
}
