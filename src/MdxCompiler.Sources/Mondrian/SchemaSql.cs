using MdxCompiler.Diagnostics;

namespace MdxCompiler.Sources.Mondrian;

/// <summary>Chooses among the <c>SQL</c> elements of a view, a filter or an expression.</summary>
internal static class SchemaSql
{
    /// <summary>
    /// The SQL in the best dialect that the source takes, else the first with a warning; null if all are empty.
    /// </summary>
    public static string? Under(SchemaElement owner)
    {
        ImmutableArray<string> taken = owner.Tables.Dialects;
        (string Dialect, SchemaElement Element)[] versions =
            [.. owner.Children("SQL").Select(sql => (DialectOf(sql), sql)).Where(pair => pair.sql.Text.Length > 0)];
        if (versions.Length == 0)
        {
            return null;
        }

        (string dialect, SchemaElement best) =
            versions.MinBy(version => taken.Contains(version.Dialect) ? taken.IndexOf(version.Dialect) : taken.Length);
        if (!taken.Contains(dialect))
        {
            best.Warn(Problems.OtherDialect(dialect, taken[0]));
        }

        return owner.Tables.Adapt(best.Text, dialect, best.Place);
    }

    private static string DialectOf(SchemaElement sql) => sql["dialect"]?.ToLowerInvariant() switch
    {
        null => "generic",
        "postgresql" => "postgres",
        "sqlserver" => "mssql",
        var name => name,
    };
}
