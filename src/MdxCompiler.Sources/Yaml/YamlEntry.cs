using System.Globalization;
using MdxCompiler.Diagnostics;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace MdxCompiler.Sources.Yaml;

/// <summary>
/// One mapping of a YAML file, whose mistakes are reported with their line. A bare name stands for <c>{name: X}</c>.
/// </summary>
internal sealed class YamlEntry
{
    private readonly string path;
    private readonly YamlNode node;
    private readonly Dictionary<string, YamlNode> values = [];

    public YamlEntry(string path, YamlNode node, params string[] knownKeys)
    {
        this.path = path;
        this.node = node;
        IEnumerable<KeyValuePair<YamlNode, YamlNode>> pairs = node switch
        {
            YamlMappingNode mapping => mapping.Children,
            YamlScalarNode when knownKeys.Contains("name") => [new(new YamlScalarNode("name"), node)],
            _ => throw PlaceOf(node).Error($"Expected keys here, such as '{knownKeys[0]}'."),
        };
        foreach ((YamlNode key, YamlNode value) in pairs)
        {
            string name = (key as YamlScalarNode)?.Value ?? "";
            if (!knownKeys.Contains(name))
            {
                throw PlaceOf(key).Error(
                    $"Unknown key '{name}'.{Spelling.Hint(name, knownKeys)} The keys here are"
                    + $" {string.Join(", ", knownKeys)}.");
            }

            if (value is not YamlScalarNode { Style: ScalarStyle.Plain, Value: null or "" or "~" })
            {
                values[name] = value;
            }
        }
    }

    public string Name => Required("name");

    public bool Has(string key) => values.ContainsKey(key);

    public string Required(string key) =>
        Text(key) is { Length: > 0 } text ? text : throw Error(key, $"'{key}' is missing.");

    public string? Text(string key) => values.GetValueOrDefault(key) is { } value ? TextOf(key, value) : null;

    /// <summary>A list of texts, or a single one.</summary>
    public IEnumerable<string> Texts(string key) => values.GetValueOrDefault(key) switch
    {
        null => [],
        YamlSequenceNode sequence => sequence.Select(item => TextOf(key, item)),
        var single => [TextOf(key, single)],
    };

    public int? Integer(string key, int min, int max) => Text(key) is not { } text ? null
        : int.TryParse(text, CultureInfo.InvariantCulture, out int number) && number >= min && number <= max ? number
        : throw Error(key, $"'{key}' must be a whole number from {min} to {max}.");

    public bool? Flag(string key) => Text(key) is not { } text ? null
        : bool.TryParse(text, out bool truth) ? truth
        : throw Error(key, $"'{key}' must be true or false.");

    public T? Choice<T>(string key)
        where T : struct, Enum => Text(key) is not { } text ? null
        : text.All(char.IsLetter) && Enum.TryParse(text, ignoreCase: true, out T choice) ? choice
        : throw Error(key, $"'{key}' must be one of {string.Join(", ", Enum.GetNames<T>()).ToLowerInvariant()}.");

    public YamlEntry? Child(string key, params string[] knownKeys) =>
        values.GetValueOrDefault(key) is { } value ? new YamlEntry(path, value, knownKeys) : null;

    /// <summary>A list of entries with distinct names.</summary>
    public IReadOnlyList<YamlEntry> List(string key, params string[] knownKeys)
    {
        YamlEntry[] entries = values.GetValueOrDefault(key) switch
        {
            null => [],
            YamlSequenceNode sequence => [.. sequence.Select(item => new YamlEntry(path, item, knownKeys))],
            _ => throw Error(key, $"'{key}' must be a list."),
        };

        // Calculated members of different dimensions may share a name.
        HashSet<string> names = new(StringComparer.OrdinalIgnoreCase);
        return Array.Find(entries, entry => !names.Add($"{entry.Text("dimension")}\n{entry.Name}")) is { } repeated
            ? throw repeated.Error("name", $"The name '{repeated.Name}' is used twice in '{key}'.")
            : entries;
    }

    /// <summary>The place of a key's value, or of the entry where it has no such key.</summary>
    public Place PlaceOf(string key) => PlaceOf(values.GetValueOrDefault(key, node));

    public MdxException Error(string key, string message) => PlaceOf(key).Error(message);

    private string TextOf(string key, YamlNode value) =>
        (value as YamlScalarNode)?.Value
            ?? throw PlaceOf(value).Error($"'{key}' must be a text. Put it in quotes if it starts with a bracket.");

    // The model of a bare data file is never seen, so its lines would only mislead.
    private Place PlaceOf(YamlNode at) =>
        YamlDocumentReader.IsYaml(path) ? YamlDocumentReader.At(path, at.Start) : new Place(path);
}
