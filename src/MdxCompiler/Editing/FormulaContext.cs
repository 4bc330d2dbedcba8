namespace MdxCompiler.Editing;

/// <summary>Where a formula that is being edited belongs.</summary>
/// <param name="Cube">The cube's name.</param>
public sealed record FormulaContext(string Cube)
{
    /// <summary>The member's dimension or hierarchy, by name (<c>Time.Weekly</c>) or as MDX writes it (<c>[Time.Weekly]</c>). Null means Measures.</summary>
    public string? Dimension { get; init; }

    /// <summary>The member's name, if it has one yet. The edited text takes the place of a saved member's formula of that name.</summary>
    public string? Name { get; init; }

    /// <summary>Members that the cube does not have but the formula may use, such as those specific to a report.</summary>
    public IReadOnlyList<DraftMember> OtherMembers { get; init; } = [];
}

/// <summary>A calculated member that is in scope for editing without being saved in the cube.</summary>
/// <param name="Name">The name, without brackets.</param>
/// <param name="Formula">The formula.</param>
/// <param name="Dimension">As <see cref="FormulaContext.Dimension"/>.</param>
public sealed record DraftMember(string Name, string Formula, string? Dimension = null);
