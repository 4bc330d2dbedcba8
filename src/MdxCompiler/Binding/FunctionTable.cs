using MdxCompiler.Syntax;

namespace MdxCompiler.Binding;

/// <summary>The functions that an engine knows, by name in any letter case. Immutable.</summary>
internal sealed class FunctionTable(ImmutableArray<FunctionDefinition> definitions)
{
    private readonly ILookup<string, FunctionDefinition> byName = definitions.ToLookup(definition => definition.Name, StringComparer.OrdinalIgnoreCase);

    public ImmutableArray<FunctionDefinition> All => definitions;

    public IEnumerable<FunctionDefinition> Named(string name) => byName[name];

    public FunctionDefinition[] Overloads(string name, CallForm form) => [.. byName[name].Where(definition => definition.Form == form)];

    public bool IsProperty(NameSegment segment) =>
        segment.Kind == SegmentKind.Bare && byName[segment.Text].Any(definition => definition.Form == CallForm.Property);
}
