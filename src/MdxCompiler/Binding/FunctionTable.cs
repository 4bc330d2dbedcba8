using MdxCompiler.Syntax;

namespace MdxCompiler.Binding;

/// <summary>The functions that an engine knows, by name in any letter case. Immutable.</summary>
internal sealed class FunctionTable
{
    private readonly Dictionary<string, FunctionDefinition[]> byName = new(StringComparer.OrdinalIgnoreCase);

    public FunctionTable(ImmutableArray<FunctionDefinition> definitions)
    {
        All = definitions;
        foreach (FunctionDefinition definition in definitions)
        {
            byName[definition.Name] = [.. Named(definition.Name), definition];
        }
    }

    public ImmutableArray<FunctionDefinition> All { get; }

    public FunctionDefinition[] Named(string name) => byName.GetValueOrDefault(name) ?? [];

    public FunctionDefinition[] Overloads(string name, CallForm form) =>
        Array.FindAll(Named(name), definition => definition.Form == form);

    public bool IsProperty(NameSegment segment) =>
        segment.Kind == SegmentKind.Bare
        && Array.Exists(Named(segment.Text), definition => definition.Form == CallForm.Property);
}
