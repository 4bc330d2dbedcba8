using MdxCompiler.Model;

namespace MdxCompiler;

/// <summary>One level of a hierarchy, such as the months of Time. Immutable.</summary>
public sealed class Level
{
    internal Level(Hierarchy hierarchy, LevelDefinition definition, int depth)
    {
        Hierarchy = hierarchy;
        Definition = definition;
        Depth = depth;
        UniqueName = $"{hierarchy.UniqueName}.{MdxName.Quote(Name)}";
        FirstTier = hierarchy.Table.Tiers.TakeWhile(tier => tier.Level < depth).Count();
        TupleSet all = hierarchy.Tree.Preorder;
        int above = hierarchy.Table.HasAll ? 1 : 0;
        Members = definition.IsParentChild
            ? all.Slice(above, all.Count - above)
            : hierarchy.Tree.MembersOfTier(FirstTier);
    }

    /// <summary>The hierarchy that this belongs to.</summary>
    public Hierarchy Hierarchy { get; }

    /// <summary>The name, such as <c>Month</c>.</summary>
    public string Name => Definition.Name;

    /// <summary>The name as MDX writes it, such as <c>[Time].[Month]</c>.</summary>
    public string UniqueName { get; }

    /// <summary>The name to show to people.</summary>
    public string Caption => Definition.Caption ?? Name;

    /// <summary>What the model says of it, if anything.</summary>
    public string? Description => Definition.Metadata.Description;

    /// <summary>The model's annotations on it, by name.</summary>
    public IReadOnlyDictionary<string, string> Annotations => Definition.Metadata.Annotations;

    /// <summary>The place in <see cref="Hierarchy.Levels"/>.</summary>
    public int Depth { get; }

    /// <summary>How many stored members there are.</summary>
    public int MemberCount => Members.Count;

    /// <summary>The names of the properties that this level's members have.</summary>
    public IEnumerable<string> PropertyNames => Definition.Properties.Select(property => property.Name);

    internal LevelDefinition Definition { get; }

    internal LevelKind Kind => Definition.Kind;

    /// <summary>
    /// The level that the annotation <c>properties_from</c> names. Its cube sets it once all levels exist.
    /// </summary>
    internal Level? PropertySource { get; set; }

    internal int FirstTier { get; }

    internal TupleSet Members { get; }

    /// <inheritdoc/>
    public override string ToString() => UniqueName;

    internal MemberProperty? FindProperty(string name)
    {
        foreach (MemberProperty property in Definition.Properties)
        {
            if (property.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                return property;
            }
        }

        return null;
    }
}
