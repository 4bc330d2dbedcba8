namespace MdxCompiler.Diagnostics;

internal static partial class Problems
{
    /// <param name="what">Such as <c>Cube 'Sales'</c>.</param>
    /// <param name="cause">The error that it failed with.</param>
    public static Problem LeftOut(string what, string cause) =>
        new("MDX5050", $"{what} is left out, since it cannot be loaded: {cause}", DiagnosticSeverity.Warning);

    public static Problem Mondrian4() => new(
        "MDX5051",
        "This is a Mondrian 4 schema, and only Mondrian 3 schemas are read. Put a <Table> and its <Measure> elements "
            + "directly in each <Cube>, or write a YAML model.");

    public static Problem OtherDialect(string given, string wanted) => new(
        "MDX5052",
        $"This SQL is only in the dialect '{given}', which is tried although its functions and comparisons may mean "
            + $"something else here. Check it, and add a <SQL dialect=\"{wanted}\">.",
        DiagnosticSeverity.Warning);

    public static Problem GenericDivision() => new(
        "MDX5053",
        "Over files, generic SQL divides as PostgreSQL does, so that 3 / 2 is 1. Write 3 * 1.0 / 2 to keep the "
            + "fraction, or confirm it with dialect=\"postgres\".",
        DiagnosticSeverity.Warning);

    public static Problem SchemasShareFile(string table, string other, string file) => new(
        "MDX5054",
        $"The tables {other} and {table} are both read from '{file}', so they have the same rows. If they differ, "
            + $"put the second in '{table}{Path.GetExtension(file)}'.",
        DiagnosticSeverity.Warning);
}
