using MdxCompiler.Model;

namespace MdxCompiler.Catalog;

/// <summary>What a user gives to define a calculated measure or member.</summary>
/// <param name="Name">The name, without brackets. It is unique in its dimension, whatever the letter case.</param>
/// <param name="Formula">An MDX expression, which may hold comments and <see cref="MemberAnnotations"/>.</param>
public sealed record MemberFormula(string Name, string Formula)
{
    internal const string Measures = "Measures";

    /// <summary>
    /// The dimension or hierarchy, without brackets, such as <c>Customers</c> or <c>Time.Weekly</c>; <c>Measures</c> by
    /// default.
    /// </summary>
    public string Dimension { get; init; } = Measures;

    /// <summary>
    /// The format string. Without one, a measure takes that of the first formatted measure that it mentions.
    /// </summary>
    public string? Format { get; init; }

    internal string UniqueName => $"{MdxName.Quote(Dimension)}.{MdxName.Quote(Name)}";

    internal bool IsNamed(string dimension, string name) =>
        Name.Equals(name, StringComparison.OrdinalIgnoreCase)
        && Dimension.Equals(dimension, StringComparison.OrdinalIgnoreCase);

    internal MemberDefinition ToDefinition() =>
        new(MdxName.Quote(Dimension), Name, Formula) { Format = string.IsNullOrEmpty(Format) ? null : Format };
}
