using System.Numerics;
using System.Text.RegularExpressions;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Sources.Files;
using MdxCompiler.Sources.Parquet;
using MdxCompiler.Sources.Tables;
using YamlDotNet.RepresentationModel;

namespace MdxCompiler.Sources.Yaml;

/// <summary>Writes the model of a bare data file. The file is loaded through this same text, so the two cannot differ.</summary>
internal static partial class InferredModel
{
    private const string Time = "Time";

    private enum Role
    {
        Label,
        Number,
        Date,
    }

    public static YamlNode Parse(string path, FileTables files) => YamlDocumentReader.Parse(Of(path, files), path);

    public static string Of(string path, FileTables files)
    {
        string fullPath = Path.GetFullPath(path);
        (string Name, Role Role)[] columns = ParquetTable.IsFile(path) ? ColumnsOfParquet(fullPath, files) : ColumnsOf(files.Open(fullPath));
        int date = Array.FindIndex(columns, column => column.Role == Role.Date);
        HashSet<string> dimensionNames = new(date < 0 ? ["Measures"] : ["Measures", Time], StringComparer.OrdinalIgnoreCase);
        HashSet<string> measureNames = new([StoredMeasure.FactCountName], StringComparer.OrdinalIgnoreCase);
        List<string> dimensions = date < 0 ? [] : [$"{{ name: {Time}, date: {Scalar(columns[date].Name)} }}"];
        List<string> measures = [];
        foreach ((string name, Role role) in columns.Where((_, index) => index != date))
        {
            (role == Role.Number ? measures : dimensions).Add(Entry(name, role == Role.Number ? measureNames : dimensionNames));
        }

        string[] lines =
        [
            "cubes:",
            $"  - name: {Scalar(Path.GetFileNameWithoutExtension(path) is { Length: > 0 } cube ? cube : Path.GetFileName(path))}",
            "    # The path may also be relative to this file.",
            $"    source: {Scalar(fullPath)}",
            .. Section("dimensions", dimensions),
            .. Section("measures", measures),
        ];
        return string.Join('\n', lines) + '\n';
    }

    [GeneratedRegex(@"(?<![a-z])(?i:date|datum)(?![a-z])|Date(?![a-z])|[ _][Aa]t$")]
    private static partial Regex DateHeading();

    private static (string, Role)[] ColumnsOf(DataFile file)
    {
        List<(string, Role)> columns = [];
        foreach ((int index, FileColumn column) in file.AllColumns().Index())
        {
            // One slip must not quietly turn a measure into a dimension.
            if (column.FindStray() is { } stray)
            {
                throw stray.Place.Error(stray.Problem);
            }

            Type? type = column.HoldsNumbers ? typeof(decimal) : column.AsFound().Values.ElementAtOrDefault(1)?.GetType();
            if (type == typeof(string) && column.IsMostlyTyped())
            {
                file.Monitor.Warn(new Place(file.Path),
                    Problems.Assumed($"Column '{column.Name}' is a dimension, since only some of its values are numbers or dates of one kind."));
            }

            if (RoleOf(type) == Role.Number && DateHeading().IsMatch(column.Name) && column.MayBeDates())
            {
                file.Monitor.Warn(
                    new Place(file.Path), Problems.Assumed($"The numbers in column '{column.Name}' are taken for dates, as its heading suggests."));
                columns.Add((column.Name, Role.Date));
            }
            else if (type is not null || file.HasHeading(index))
            {
                columns.Add((column.Name, RoleOf(type)));
            }
        }

        return file.Names.Index().GroupBy(name => name.Item).FirstOrDefault(same => same.Count() > 1)?.ToArray() is [var first, var second, ..]
            ? throw new Place(file.Path).Error(
                Problems.AmbiguousData($"Columns {first.Index + 1} and {second.Index + 1} are both named '{first.Item}'. Rename one of them."))
            : [.. columns];
    }

    private static (string, Role)[] ColumnsOfParquet(string path, FileTables files)
    {
        ILookup<bool, (string Name, Type Type)> byNesting =
            files.OpenParquet(path).Columns.ToLookup(column => column.Type.IsGenericType || column.Type == typeof(Stream));
        foreach ((string name, _) in byNesting[true])
        {
            files.Monitor.Warn(new Place(path), Problems.Assumed($"Column '{name}' holds lists, records or binary data, and is left out."));
        }

        return [.. byNesting[false].Select(column => (column.Name, RoleOf(column.Type)))];
    }

    private static Role RoleOf(Type? type) =>
        type == typeof(DateTime) || type == typeof(DateOnly) || type == typeof(DateTimeOffset) ? Role.Date
        : type == typeof(BigInteger) || Type.GetTypeCode(type) is >= TypeCode.SByte and <= TypeCode.Decimal ? Role.Number
        : Role.Label;

    private static string Entry(string column, HashSet<string> taken)
    {
        string name = column;
        for (int number = 2; !taken.Add(name); number++)
        {
            name = $"{column} {number}";
        }

        return name == column ? Scalar(name) : $"{{ name: {Scalar(name)}, column: {Scalar(column)} }}";
    }

    private static IEnumerable<string> Section(string key, List<string> entries) =>
        entries.Count == 0 ? [] : [$"    {key}:", .. entries.Select(entry => $"      - {entry}")];

    private static string Scalar(string text) =>
        text is [not (' ' or '-'), ..] and [.., not ' ']
            && text.All(letter => char.IsLetterOrDigit(letter) || letter is ' ' or '_' or '.' or '/' or '-' or '(' or ')')
            ? text
            : $"\"{string.Concat(text.Select(Escape))}\"";

    private static string Escape(char letter) =>
        letter is '"' or '\\' ? $"\\{letter}" : char.IsControl(letter) || letter >= '\uFFFD' ? $"\\u{(int)letter:X4}" : letter.ToString();
}
