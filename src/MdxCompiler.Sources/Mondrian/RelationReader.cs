using MdxCompiler.Building;

namespace MdxCompiler.Sources.Mondrian;

/// <summary>Gathers the SQL expressions that are wanted from a relation, and then reads them all with one statement.</summary>
internal sealed class RelationReader(Relation relation, LoadContext load)
{
    private readonly List<string> expressions = [];
    private readonly TableReader table = new();

    public Relation Relation => relation;

    public int RowCount => table.RowCount;

    public string ColumnSql(string column, string? tableAlias = null) => $"{load.Tables.QuoteIdentifier(tableAlias ?? relation.Alias)}.{load.Tables.QuoteIdentifier(column)}";

    /// <summary>What an element gives either as a column attribute or as an expression child; null for neither.</summary>
    public string? SqlOf(SchemaElement element, string columnAttribute, string expressionTag, string? tableAlias = null) =>
        element.Child(expressionTag) is { } expression ? $"({expression.Sql()})" : element[columnAttribute] is { } column ? ColumnSql(column, tableAlias) : null;

    public CodedColumnBuilder Coded(string sql) => table.Coded(NameOf(sql));

    public NumberColumnBuilder Numbers(string sql) => table.Numbers(NameOf(sql));

    public void Read() => load.Read(relation.Alias, relation.Select(expressions.Select((sql, index) => $"{sql} AS c{index}").DefaultIfEmpty("1")), table);

    private string NameOf(string sql)
    {
        if (!expressions.Contains(sql))
        {
            expressions.Add(sql);
        }

        return $"c{expressions.IndexOf(sql)}";
    }
}
