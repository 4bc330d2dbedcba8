using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Syntax;

namespace MdxCompiler.Binding;

/// <summary>
/// A cube with its saved calculated members placed in their hierarchies. Immutable, and shared by all its queries.
/// </summary>
internal sealed class CubeScope
{
    private readonly Dictionary<Member, MemberDefinition> definitions = [];

    /// <exception cref="MdxException">A saved member's parent does not exist, or its name is taken.</exception>
    public CubeScope(Cube cube, MdxLimits limits)
    {
        Cube = cube;
        Members = new MemberDirectory(cube.Schema);
        var diagnostics = new DiagnosticBag();
        foreach (MemberDefinition definition in cube.MemberDefinitions)
        {
            string uniqueName = $"{definition.Parent}.{MdxName.Quote(definition.Name)}";
            var source = new SourceText(uniqueName, uniqueName);
            if (definition.Fault is { } fault)
            {
                Members.Withhold(uniqueName, fault);
            }
            else if (ExpressionParser.Parse(source, limits, diagnostics) is NameSyntax name
                && MemberDeclaration.Place(
                    Members,
                    name,
                    source,
                    PropertiesOf(definition, uniqueName, limits, diagnostics),
                    diagnostics) is { } placed)
            {
                int? ordinal = placed.Level.Hierarchy == cube.Schema.Measures
                    ? placed.Ordinal ?? cube.Schema.Measures.Table.Length + definitions.Count
                    : null;
                definitions[Members.Add(
                    placed with
                    {
                        IsVisible = definition.IsVisible,
                        IsListed = definition.IsListed,
                        Ordinal = ordinal
                    })] = definition;
            }
        }

        diagnostics.ThrowIfErrors();
        Roots = [.. cube.Schema.Hierarchies.Select(RootsOf)];
        CalculatedDefaults = [.. definitions.Where(saved => saved.Value.IsDefault)
            .Select(saved => saved.Key)
            .DistinctBy(member => member.Hierarchy)];
    }

    public Cube Cube { get; }

    public MemberDirectory Members { get; }

    /// <summary>
    /// For each hierarchy, its stored roots and then the saved members on that level, which are all siblings.
    /// </summary>
    public TupleSet[] Roots { get; }

    public TupleSet Measures => Roots[0];

    /// <summary>The saved members that are the default of their hierarchy.</summary>
    public ImmutableArray<Member> CalculatedDefaults { get; }

    public IReadOnlyDictionary<Member, MemberDefinition> Definitions => definitions;

    public static ImmutableArray<(string Name, ExpressionSyntax Value, SourceText Source)> PropertiesOf(
        MemberDefinition definition, string origin, MdxLimits limits, DiagnosticBag diagnostics)
    {
        List<(string, ExpressionSyntax, SourceText)> properties = [];
        foreach ((string name, string? text) in new[]
        {
            (Runtime.FormulaEntry.FormatString, definition.Format),
            (MemberDeclaration.Caption, definition.Caption)
        })
        {
            if (text is not null)
            {
                properties.Add((name, new LiteralSyntax(default, text), new SourceText(text, origin)));
            }
        }

        foreach ((string name, string expression) in definition.Properties)
        {
            var source = new SourceText(expression, origin);
            properties.Add((name, ExpressionParser.Parse(source, limits, diagnostics), source));
        }

        return [.. properties];
    }

    private TupleSet RootsOf(Hierarchy hierarchy)
    {
        Member[] saved = [.. Members.CalculatedIn(hierarchy)
            .Where(member => Members.LevelOf(member).Depth == 0 && Members.ParentOf(member).IsNull)];
        return saved.Length == 0 ? hierarchy.Tree.Roots : new TupleSet([.. hierarchy.Tree.Roots.Members, .. saved]);
    }
}
