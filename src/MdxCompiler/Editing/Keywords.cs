namespace MdxCompiler.Editing;

/// <summary>The words of the grammar, by where they can stand.</summary>
internal static class Keywords
{
    public static ImmutableArray<string> StartingQuery { get; } = ["SELECT", "WITH"];

    public static ImmutableArray<string> StartingDefinition { get; } = ["MEMBER", "SET"];

    public static ImmutableArray<string> StartingOperand { get; } =
        ["CASE", "WHEN", "CAST", "NOT", "NULL", "TRUE", "FALSE", "EXISTING"];

    public static ImmutableArray<string> FollowingOperand { get; } =
        ["AND", "OR", "XOR", "IS", "IN", "MATCHES", "NOT", "WHEN", "THEN", "ELSE", "END", "AS"];

    public static ImmutableArray<string> StartingClause { get; } = ["ON", "FROM", "WHERE", "SELECT", "MEMBER", "SET"];

    public static ImmutableArray<string> Axes { get; } = ["COLUMNS", "ROWS", "PAGES", "CHAPTERS", "SECTIONS", "AXIS"];

    public static ImmutableArray<string> Types { get; } = ["STRING", "NUMERIC", "INTEGER", "BOOLEAN"];

    /// <summary>Words that mean something in some place, though a name may be spelled the same.</summary>
    public static ImmutableArray<string> Contextual { get; } =
        [.. Axes, .. Types, .. StartingOperand, "DIMENSION", "PROPERTIES", "FORMAT_STRING", "SOLVE_ORDER", "CAPTION"];
}
