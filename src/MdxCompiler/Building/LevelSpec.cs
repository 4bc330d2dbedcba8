namespace MdxCompiler;

/// <summary>One level of a dimension, for <see cref="CubeBuilder"/>.</summary>
/// <param name="name">The level's name.</param>
public sealed class LevelSpec(string name)
{
    /// <summary>The level's name.</summary>
    public string Name { get; } = name;

    /// <summary>The column of the members' names; the level's name by default.</summary>
    public string Column { get; init; } = name;

    /// <summary>The column that identifies and sorts members, where that is not <see cref="Column"/>.</summary>
    public string? KeyColumn { get; init; }

    /// <summary>The members' properties.</summary>
    public IReadOnlyList<PropertySpec> Properties { get; init; } = [];
}

/// <summary>One property of a level's members, for <see cref="CubeBuilder"/>. Its type comes from the data.</summary>
/// <param name="name">The property's name.</param>
public sealed class PropertySpec(string name)
{
    /// <summary>The property's name.</summary>
    public string Name { get; } = name;

    /// <summary>The column of its values; the property's name by default.</summary>
    public string Column { get; init; } = name;

    /// <summary>
    /// The level whose member keys it holds, such as <c>[Issue].[Issue]</c>, for <c>GetLinkedMember</c>.
    /// </summary>
    public string? LinkedLevel { get; init; }
}
