using System.Globalization;
using MdxCompiler.Sources.Tables;

namespace MdxCompiler.Sources.Mondrian;

/// <summary>Reads a schema's <c>Table</c>, <c>View</c>, <c>InlineTable</c> and <c>Join</c>.</summary>
internal static class Relations
{
    private static readonly string[] Tags = ["Table", "View", "InlineTable", "Join"];

    public static Relation? Under(SchemaElement owner) => owner.Child(Tags) is { } element ? Of(element) : null;

    private static Relation Of(SchemaElement element) => element.Tag switch
    {
        "Join" => Join(element),
        "View" => View(element),
        "InlineTable" =>
            Relation.Of(
                new DerivedTable(InlineSql(element), element.Required("alias"), element.Place) { IsInline = true }),
        _ => Table(element),
    };

    private static Relation View(SchemaElement view)
    {
        string sql = SchemaSql.Under(view) ?? throw view.Error("<View> needs a <SQL>.");
        return Relation.Of(new DerivedTable(sql, view.Required("alias"), view.Place));
    }

    private static Relation Table(SchemaElement table)
    {
        var named = new NamedTable(table.Name, table["alias"] ?? table.Name, table.Place) { Schema = table["schema"] };
        return Relation.Of(table.Tables.Locate(named)) with
        {
            Filters = SchemaSql.Under(table) is { } filter ? [filter] : [],
        };
    }

    private static Relation Join(SchemaElement join)
    {
        if (join.Children(Tags) is not [var first, var second])
        {
            throw join.Error("<Join> needs two tables.");
        }

        Relation left = Of(first);
        Relation right = Of(second);
        if (right.Tables.FirstOrDefault(table =>
            left.Tables.Any(other => other.Alias.Equals(table.Alias, StringComparison.OrdinalIgnoreCase))) is { } twice)
        {
            throw twice.Place.Error($"The join has two tables named '{twice.Alias}'. Give one of them an alias.");
        }

        return new Relation(
            [.. left.Tables, .. right.Tables],
            [.. left.Joins, .. right.Joins, (Key("left", left), Key("right", right))],
            [.. left.Filters, .. right.Filters]);

        ColumnTerm Key(string side, Relation relation) =>
            new(join[$"{side}Alias"] ?? relation.Alias, join.Required($"{side}Key"));
    }

    private static string InlineSql(SchemaElement table)
    {
        (string Name, string Type)[] columns =
            [.. table.Child("ColumnDefs")?.Children("ColumnDef").Select(column =>
                (column.Name, column.Required("type")))
                ?? []];
        IReadOnlyList<SchemaElement> rows = table.Child("Rows")?.Children("Row") ?? [];
        if (columns.Length == 0 || rows.Count == 0)
        {
            throw table.Error("<InlineTable> needs <ColumnDefs> and <Rows>.");
        }

        return $"SELECT * FROM (VALUES {string.Join(", ", rows.Select(RowSql))}) AS inline({string.Join(", ", columns.Select(column => TableQuery.Quote(column.Name)))})";

        string RowSql(SchemaElement row)
        {
            string[] literals = [.. columns.Select(_ => "NULL")];
            foreach (SchemaElement value in row.Children("Value"))
            {
                int index = Array.FindIndex(columns, column => column.Name == value.Required("column"));
                literals[index >= 0
                    ? index
                    : throw value.Error($"There is no <ColumnDef> named '{value["column"]}'.")] =
                        Literal(value, columns[index].Type);
            }

            return $"({string.Join(", ", literals)})";
        }
    }

    private static string Literal(SchemaElement value, string type) => type switch
    {
        _ when value.Text.Length == 0 => "NULL",
        "Numeric" or "Integer" =>
            decimal.TryParse(value.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number)
                ? number.ToString(CultureInfo.InvariantCulture)
                : throw value.Error($"'{value.Text}' is not a number."),
        "Boolean" or "Date" or "Time" or "Timestamp" =>
            $"CAST({TableQuery.Literal(value.Text)} AS {type.ToUpperInvariant()})",
        _ => TableQuery.Literal(value.Text),
    };
}
