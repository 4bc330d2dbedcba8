using System.Globalization;
using MdxCompiler.Diagnostics;
using YamlDotNet.RepresentationModel;

namespace MdxCompiler.Sources.Yaml;

/// <summary>One mapping of a YAML model, whose mistakes are reported with their line. A bare name stands for <c>{name: X}</c>.</summary>
internal sealed class YamlEntry
{
    private readonly LoadContext load;
    private readonly YamlNode node;
    private readonly Dictionary<string, YamlNode> values = [];

    public YamlEntry(LoadContext load, YamlNode node, params string[] knownKeys)
    {
        (this.load, this.node) = (load, node);
        IEnumerable<KeyValuePair<YamlNode, YamlNode>> pairs = node switch
        {
            YamlMappingNode mapping => mapping.Children,
            YamlScalarNode when knownKeys.Contains("name") => [new(new YamlScalarNode("name"), node)],
            _ => throw Error(node, $"Expected keys here, such as '{knownKeys[0]}'."),
        };
        foreach ((YamlNode key, YamlNode value) in pairs)
        {
            string name = key.ToString();
            values[name] = knownKeys.Contains(name) ? value : throw Error(key, $"Unknown key '{name}'.{Spelling.Hint(name, knownKeys)} The keys here are {string.Join(", ", knownKeys)}.");
        }
    }

    public string Name => Required("name");

    public bool Has(string key) => values.ContainsKey(key);

    public string Required(string key) => Text(key) is { Length: > 0 } text ? text : throw Error(node, $"'{key}' is missing.");

    public string? Text(string key) => values.GetValueOrDefault(key) switch
    {
        null => null,
        YamlScalarNode scalar => scalar.Value,
        var other => throw Error(other, $"'{key}' must be a text. Put it in quotes if it starts with a bracket."),
    };

    public int? Integer(string key, int min, int max) => Text(key) is not { } text ? null
        : int.TryParse(text, CultureInfo.InvariantCulture, out int number) && number >= min && number <= max ? number
        : throw Error(key, $"'{key}' must be a whole number from {min} to {max}.");

    public IEnumerable<YamlEntry> List(string key, params string[] knownKeys) => values.GetValueOrDefault(key) switch
    {
        null => [],
        YamlSequenceNode sequence => sequence.Select(item => new YamlEntry(load, item, knownKeys)),
        var other => throw Error(other, $"'{key}' must be a list."),
    };

    public MdxException Error(string key, string message) => Error(values.GetValueOrDefault(key, node), message);

    private MdxException Error(YamlNode at, string message) => load.Error(message, (int)at.Start.Line, (int)at.Start.Column);
}
