using MdxCompiler.Sources.Tables;

namespace MdxCompiler.Sources.Mondrian;

/// <summary>A schema's <c>Table</c>, <c>View</c> or <c>Join</c> as SQL. <paramref name="Alias"/> is that of its leftmost table.</summary>
internal sealed record Relation(string From, string Alias, ImmutableArray<string> Conditions)
{
    public static Relation? Under(SchemaElement owner, ITableSource tables) => owner.Child("Table", "View", "Join") is { } element ? Of(element, tables) : null;

    public string Select(IEnumerable<string> columns) =>
        $"SELECT {string.Join(", ", columns)} FROM {From}{(Conditions.IsEmpty ? "" : $" WHERE {string.Join(" AND ", Conditions)}")}";

    private static Relation Of(SchemaElement element, ITableSource tables)
    {
        if (element.Tag == "Join")
        {
            if (element.Children("Table", "View", "Join") is not [var first, var second])
            {
                throw element.Error("<Join> needs two tables.");
            }

            (Relation left, Relation right) = (Of(first, tables), Of(second, tables));
            string condition = $"{Key("left", left)} = {Key("right", right)}";
            return new Relation($"{left.From}, {right.From}", left.Alias, [.. left.Conditions, .. right.Conditions, condition]);
        }

        bool isView = element.Tag == "View";
        string alias = isView ? element.Required("alias") : element["alias"] ?? element.Name;
        string source = isView ? $"({element.Sql()})" : tables.TableSql(element.Name, element["schema"]);
        return new Relation($"{source} AS {tables.QuoteIdentifier(alias)}", alias, !isView && element.Child("SQL") is not null ? [$"({element.Sql()})"] : []);

        string Key(string side, Relation relation) => $"{tables.QuoteIdentifier(element[$"{side}Alias"] ?? relation.Alias)}.{tables.QuoteIdentifier(element.Required($"{side}Key"))}";
    }
}
