using MdxCompiler.Building;
using MdxCompiler.Diagnostics;
using MdxCompiler.Sources.PushDown;
using MdxCompiler.Sources.Tables;

namespace MdxCompiler.Sources.Mondrian;

/// <summary>Gathers what all cubes and hierarchies want from one relation, and then reads it in one pass. Those that want the same column share it.</summary>
internal sealed class RelationReader(Relation relation)
{
    private readonly List<SelectedColumn> columns = [];

    public Relation Relation => relation;

    /// <summary>The same for all readers of the same rows.</summary>
    public string Identity { get; } =
        new TableQuery(relation, []).ToSql(TableQuery.Quote, table => $"{TableQuery.Quote(table.Schema ?? "")}.{TableQuery.Quote(table.Name)}");

    public int RowCount { get; private set; }

    /// <summary>Set where the relation is facts that stay in a database, of which only distinct rows were read.</summary>
    public DistinctRows? Distinct { get; private set; }

    /// <summary>The column that an attribute names; null without that attribute.</summary>
    public Term? ColumnOf(SchemaElement element, string attribute, string? table = null)
    {
        if (element[attribute] is not { } column)
        {
            return null;
        }

        // A shared table may be named by its own name although this relation gives it an alias.
        TableReference? owner = table is null ? relation.Tables[0] : relation.Tables.FirstOrDefault(other => IsTable(other.Alias))
            ?? relation.Tables.OfType<NamedTable>().FirstOrDefault(other => IsTable(other.Name));
        return owner is null
            ? throw element.Error($"There is no table '{table}' here.{Spelling.Hint(table!, relation.Tables.Select(other => other.Alias))}")
            : new ColumnTerm(owner.Alias, column);

        bool IsTable(string name) => name.Equals(table, StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>What an element gives either as an expression child or as a column attribute; null for neither.</summary>
    public Term? TermOf(SchemaElement element, string columnAttribute, string expressionTag, string? table = null)
    {
        Term? column = ColumnOf(element, columnAttribute, table);
        return element.Child(expressionTag) is { } expression ? new SqlTerm(expression.Sql()) : column;
    }

    public CodedColumnBuilder Coded(Term term, SchemaElement user) => Request(term, user, name => new CodedColumnBuilder(name));

    public NumberColumnBuilder Numbers(Term term, SchemaElement user) => Request(term, user, name => new NumberColumnBuilder(name));

    public void Read(ITableSource tables) => RowCount = tables.Read(new TableQuery(relation, [.. columns]));

    public void ReadDistinct(RemoteTable facts, LoadMonitor monitor) => Distinct = columns.Count == 0 ? null : facts.ReadDistinct(columns, monitor);

    private T Request<T>(Term term, SchemaElement user, Func<string, T> create)
        where T : ColumnBuilder
    {
        if (columns.Find(column => column.Term == term && column.Target is T)?.Target is not T target)
        {
            target = create((term as ColumnTerm)?.Name ?? user.Name);
            columns.Add(new SelectedColumn(term, target, user.Place));
        }

        return target;
    }
}
