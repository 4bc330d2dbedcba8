using MdxCompiler.Catalog;

namespace MdxCompiler.Editing;

/// <summary>Where a formula that is being edited belongs.</summary>
/// <param name="Cube">The cube's name.</param>
public sealed record FormulaContext(string Cube)
{
    /// <summary>
    /// The member's dimension or hierarchy, by name (<c>Time.Weekly</c>) or as MDX writes it (<c>[Time.Weekly]</c>).
    /// Null means Measures.
    /// </summary>
    public string? Dimension { get; init; }

    /// <summary>
    /// The member's name, if it has one yet. The edited text takes the place of a saved member's formula of that name.
    /// </summary>
    public string? Name { get; init; }

    /// <summary>
    /// Members that the cube does not have but the formula may use, such as those specific to a report.
    /// </summary>
    public IReadOnlyList<MemberFormula> OtherMembers { get; init; } = [];
}
