using System.Data.Common;
using System.Globalization;
using MdxCompiler.Sources.Tables;

namespace MdxCompiler.Sources.Databases;

/// <summary>DuckDB, which follows PostgreSQL in nearly all that is used here.</summary>
internal sealed class DuckDbDialect : PostgreSqlDialect
{
    public override ImmutableArray<string> Names => ["duckdb", "postgres", "generic"];

    protected override bool HasUnboundedDecimals => false;

    /// <inheritdoc cref="Describe"/>
    public static SqlField[] FieldsOf(string select, Func<string, Func<DbDataReader, SqlField[]>, SqlField[]> run)
    {
        // The driver does not tell a decimal's digits.
        SqlField[] fields = run(select, SqlField.AllOf);
        return Array.Exists(fields, field => field.Type == SqlType.Decimal)
            ? run($"FROM (DESCRIBE {select})", WithDigits)
            : fields;

        SqlField[] WithDigits(DbDataReader described) => Array.ConvertAll(fields, field =>
            described.Read() && described.GetString(1).Split('(', ',', ')') is ["DECIMAL", var precision, var scale, ""]
                ? field with
                {
                    Precision = int.Parse(precision, CultureInfo.InvariantCulture),
                    Scale = int.Parse(scale, CultureInfo.InvariantCulture),
                }
                : field);
    }

    public override SqlField[] Describe(string select, Func<string, Func<DbDataReader, SqlField[]>, SqlField[]> run) =>
        FieldsOf(select, run);

    // A literal cannot hold the character 0.
    public override string Literal(string text) =>
        string.Join(" || chr(0) || ", text.Split('\0').Select(TableQuery.Literal));

    // A sum has 38 digits, and fails beyond them. So values that ten billion rows could take past that are
    // added as floats.
    public override SqlColumn Sum(SqlColumn numbers)
    {
        if (numbers.Field is not { IsWide: true } field)
        {
            return base.Sum(numbers);
        }

        string asFloat = $"CAST({numbers.Sql} AS DOUBLE)";
        string isLarge = $"abs({asFloat}) >= 1e{SqlField.DecimalDigits - field.Scale}";
        string sql = $"CASE WHEN bool_or({isLarge}) THEN {AsText($"sum({asFloat})")} "
            + $"ELSE {AsText($"sum(CASE WHEN NOT {isLarge} THEN {numbers.Sql} END)")} END";
        return new SqlColumn(sql, SqlType.Decimal) { TravelsAsText = true };
    }

    public override string Quotient(string dividend, int divisor) => $"({dividend}) // {divisor}";

    // This takes a single SELECT and nothing else, whatever SQL the model has put into it.
    public override string Finish(string select, Guid id) => $"FROM query({TableQuery.Literal(select)})";
}
