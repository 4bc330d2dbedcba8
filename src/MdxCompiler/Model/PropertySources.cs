namespace MdxCompiler.Model;

/// <summary>
/// eazyBI's annotation by which a level reads the properties of another, whose members have the same keys.
/// </summary>
internal static class PropertySources
{
    public const string Annotation = "properties_from";

    public static void Link(ImmutableArray<Hierarchy> hierarchies)
    {
        foreach (Hierarchy hierarchy in hierarchies)
        {
            foreach (Level level in hierarchy.Levels)
            {
                if (level.Annotations.TryGetValue(Annotation, out string? name))
                {
                    level.PropertySource = Find(name, level, hierarchies);
                }
            }
        }
    }

    // The name is that of a level or of a hierarchy, in full or within the dimension, with or without brackets.
    private static Level? Find(string name, Level borrower, ImmutableArray<Hierarchy> hierarchies)
    {
        string wanted = WithoutBrackets(name);
        Level[] levels =
        [
            .. hierarchies.OrderBy(hierarchy => hierarchy.Dimension != borrower.Hierarchy.Dimension)
                .SelectMany(hierarchy => hierarchy.Levels.Reverse())
                .Where(level => level != borrower)
                .OrderBy(level => level.Name != borrower.Name),
        ];
        return Array.Find(levels, level => IsWanted($"{level.Hierarchy.Name}.{level.Name}"))
            ?? Array.Find(levels, level => IsNear(level) && IsWanted($"{level.Hierarchy.ShortName}.{level.Name}"))
            ?? Array.Find(levels, level => IsWanted(level.Hierarchy.Name))
            ?? Array.Find(
                levels, level => IsNear(level) && (IsWanted(level.Name) || IsWanted(level.Hierarchy.ShortName)));

        bool IsNear(Level level) => level.Hierarchy.Dimension == borrower.Hierarchy.Dimension;

        bool IsWanted(string? other) =>
            other is not null && wanted.Equals(WithoutBrackets(other), StringComparison.OrdinalIgnoreCase);
    }

    private static string WithoutBrackets(string name) =>
        string.Concat(name.Where(letter => letter is not ('[' or ']')));
}
