using MdxCompiler.Model;

namespace MdxCompiler;

/// <summary>A dimension of a cube: one or more hierarchies over the same subject. Immutable.</summary>
public sealed class Dimension
{
    private readonly Metadata metadata;

    internal Dimension(DimensionDefinition definition, int firstOrdinal)
    {
        Name = definition.Name;
        IsTime = definition.IsTime;
        Caption = definition.Caption ?? definition.Name;
        UniqueName = MdxName.Quote(Name);
        SchemaName = definition.SchemaName;
        metadata = definition.Metadata;
        Hierarchies = [.. definition.Hierarchies.Select((hierarchy, index) =>
            new Hierarchy(this, hierarchy, firstOrdinal + index))];
    }

    /// <summary>The name, such as <c>Time</c>.</summary>
    public string Name { get; }

    /// <summary>The name as MDX writes it, such as <c>[Time]</c>.</summary>
    public string UniqueName { get; }

    /// <summary>The name to show to people.</summary>
    public string Caption { get; }

    /// <summary>What the model says of it, if anything.</summary>
    public string? Description => metadata.Description;

    /// <summary>The model's annotations on it, by name.</summary>
    public IReadOnlyDictionary<string, string> Annotations => metadata.Annotations;

    /// <summary>Whether time functions such as <c>YTD</c> apply.</summary>
    public bool IsTime { get; }

    /// <summary>The hierarchies; the first is the default.</summary>
    public IReadOnlyList<Hierarchy> Hierarchies { get; }

    internal string? SchemaName { get; }

    /// <inheritdoc/>
    public override string ToString() => UniqueName;
}
