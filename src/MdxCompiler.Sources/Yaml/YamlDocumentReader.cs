using MdxCompiler.Sources.Files;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using YamlDotNet.RepresentationModel;

namespace MdxCompiler.Sources.Yaml;

/// <summary>Parses a YAML file, and refuses one whose nesting or aliases would make it huge.</summary>
internal static class YamlDocumentReader
{
    private const int MaxDepth = 32;
    private const int MaxNodes = 1_000_000;

    public static bool IsYaml(string path) =>
        Path.GetExtension(path).ToUpperInvariant() is ".YAML" or ".YML" or ".JSON";

    public static YamlNode Read(string path, LoadMonitor monitor) =>
        Parse(TextFile.ReadAll(path, declared: null, monitor), path);

    public static YamlNode Parse(string text, string path)
    {
        var parser = new Parser(new StringReader(text));
        try
        {
            CheckSize(parser, path);
            var yaml = new YamlStream();
            yaml.Load(new StringReader(text));
            YamlNode[] roots = [.. yaml.Documents.Select(document => document.RootNode).Where(
                root => root is not YamlScalarNode { Value: null or "" })];
            return roots.Length > 1
                ? throw At(path, roots[1].Start).Error("The file holds more than one YAML document.")
                : roots.FirstOrDefault() ?? new YamlMappingNode();
        }
        catch (Exception failure) when (failure is YamlException or InvalidOperationException or ArgumentException)
        {
            Place place = At(path, (failure as YamlException)?.Start ?? parser.Current?.End ?? Mark.Empty);

            // The parser blames the start of the enclosing mapping for a tab.
            int tabbed = Array.FindIndex(
                text.Split('\n'), line => line.TrimStart(' ').StartsWith('\t') && !string.IsNullOrWhiteSpace(line));
            string reason = failure is YamlException ? failure.Message : "A bracket or a quote is probably not closed.";
            throw tabbed >= 0 && failure.Message.Contains("tab", StringComparison.Ordinal)
                ? new Place(path, tabbed + 1).Error("This is not valid YAML. Indent with spaces, not tabs.")
                : place.Error($"This is not valid YAML. {reason}");
        }
    }

    public static Place At(string path, Mark mark) => new(path, (int)mark.Line, (int)mark.Column);

    // Counts the nodes that the document would have with every alias written out.
    private static void CheckSize(Parser parser, string path)
    {
        Dictionary<AnchorName, long> sizeOfAnchor = [];
        Stack<(AnchorName Anchor, long NodesBefore)> open = [];
        long nodes = 0;
        while (parser.MoveNext())
        {
            Place place = At(path, parser.Current!.Start);
            switch (parser.Current)
            {
                case AnchorAlias alias:
                    nodes += sizeOfAnchor.TryGetValue(alias.Value, out long size)
                        ? size
                        : throw place.Error($"The alias '*{alias.Value}' has no anchor that ends before it.");
                    break;
                case Scalar scalar:
                    sizeOfAnchor[scalar.Anchor] = 1;
                    nodes++;
                    break;
                case NodeEvent start:
                    sizeOfAnchor.Remove(start.Anchor);
                    open.Push((start.Anchor, nodes++));
                    break;
                case MappingEnd or SequenceEnd:
                    (AnchorName anchor, long before) = open.Pop();
                    sizeOfAnchor[anchor] = nodes - before;
                    break;
            }

            if (open.Count > MaxDepth || nodes > MaxNodes)
            {
                throw place.Error(
                    $"The file nests more than {MaxDepth} deep, or its aliases expand to more than {MaxNodes} values.");
            }
        }
    }
}
