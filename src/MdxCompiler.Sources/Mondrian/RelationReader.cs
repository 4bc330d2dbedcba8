using MdxCompiler.Building;
using MdxCompiler.Diagnostics;
using MdxCompiler.Sources.PushDown;
using MdxCompiler.Sources.Tables;

namespace MdxCompiler.Sources.Mondrian;

/// <summary>
/// Gathers what all cubes and hierarchies want from one relation, and reads it in one pass when the first of them needs
/// it. Those that want the same column share it.
/// </summary>
internal sealed class RelationReader(Relation relation, SchemaLoader schema)
{
    private readonly Dictionary<(Term Term, Type Target, bool IsText), ColumnRequest> requests = [];
    private bool isRead;
    private int rowCount;
    private MdxException? failure;

    public Relation Relation => relation;

    /// <summary>The same for all readers of the same rows.</summary>
    public string Identity { get; } =
        new TableQuery(relation, []).ToSql(TableQuery.Quote, table =>
            $"{TableQuery.Quote(table.Schema ?? "")}.{TableQuery.Quote(table.Name)}");

    public int RowCount
    {
        get
        {
            Read();
            return rowCount;
        }
    }

    /// <summary>
    /// Set where the relation is facts that stay in a database, of which only distinct rows were read.
    /// </summary>
    public DistinctRows? Distinct { get; private set; }

    /// <summary>The column that an attribute names; null without that attribute.</summary>
    public Term? ColumnOf(SchemaElement element, string attribute, string? table = null)
    {
        if (element[attribute] is not { } column)
        {
            return null;
        }

        // A shared table may be named by its own name although this relation gives it an alias.
        TableReference? owner = table is null
            ? relation.Tables[0]
            : relation.Tables.FirstOrDefault(other => IsTable(other.Alias))
            ?? relation.Tables.OfType<NamedTable>().FirstOrDefault(other => IsTable(other.Name));
        return owner is null
            ? throw element.Error(
                $"There is no table '{table}' "
                + $"here.{Spelling.Hint(table!, relation.Tables.Select(other => other.Alias))}")
            : new ColumnTerm(owner.Alias, column);

        bool IsTable(string name) => name.Equals(table, StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>
    /// What an element gives either as an expression child or as a column attribute; null for neither.
    /// </summary>
    public Term? TermOf(SchemaElement element, string columnAttribute, string expressionTag, string? table = null)
    {
        Term? column = ColumnOf(element, columnAttribute, table);
        return element.Child(expressionTag) is { } expression && SchemaSql.Under(expression) is { } sql
            ? new SqlTerm(sql)
            : column;
    }

    public ColumnRequest<KeyColumnBuilder> Keys(Term term, SchemaElement user, bool isText = false) =>
        Request(term, user, isText, name => new KeyColumnBuilder(name, isText));

    public ColumnRequest<NumberColumnBuilder> Numbers(Term term, SchemaElement user) =>
        Request(term, user, isText: false, name => new NumberColumnBuilder(name));

    public ColumnRequest<ExtremeColumnBuilder> Extremes(Term term, SchemaElement user, bool mayBeText) =>
        Request(term, user, mayBeText, name => new ExtremeColumnBuilder(name, mayBeText));

    /// <exception cref="MdxException">The relation itself cannot be read.</exception>
    public void Read()
    {
        if (!isRead)
        {
            isRead = true;
            failure = Attempt(schema.RemoteTableOf(this) is { } facts ? () => ReadDistinct(facts) : ReadWhatCanBeRead);
        }

        if (failure is not null)
        {
            throw failure;
        }
    }

    private static MdxException? Attempt(Action step)
    {
        try
        {
            step();
            return null;
        }
        catch (MdxException mistake) when (Omissions.IsMistake(mistake))
        {
            return mistake;
        }
    }

    private void ReadDistinct(RemoteTable facts) =>
        Distinct = facts.ReadDistinct([.. requests.Values.Select(request => request.Select())], schema.Monitor);

    private void ReadWhatCanBeRead()
    {
        ColumnRequest[] all = [.. requests.Values];
        if (Attempt(() => rowCount = Read(all)) is null)
        {
            return;
        }

        // A failure without any column is the relation's own.
        rowCount = Read([]);
        FindFailures(all);
        rowCount = Read([.. all.Where(request => request.Failure is null)]);
    }

    // By halves, since each attempt may read a large table.
    private void FindFailures(ColumnRequest[] suspects)
    {
        foreach (ColumnRequest[] half in suspects.Chunk(Math.Max(1, (suspects.Length + 1) / 2)))
        {
            MdxException? mistake = Attempt(() => RequireAllRows(half));
            if (half is [var only])
            {
                only.Failure = mistake;
            }
            else if (mistake is not null)
            {
                FindFailures(half);
            }
        }
    }

    // An aggregate in an expression fails beside other columns, but by itself it gives one row.
    private void RequireAllRows(ColumnRequest[] columns)
    {
        if (Read(columns) != rowCount)
        {
            throw columns[0].Select().Place.Error("The SQL must give one value for each row, so it cannot aggregate.");
        }
    }

    private int Read(ColumnRequest[] columns) =>
        schema.Tables.Read(new TableQuery(relation, [.. columns.Select(column => column.Select())]));

    private ColumnRequest<T> Request<T>(Term term, SchemaElement user, bool isText, Func<string, T> create)
        where T : ColumnBuilder
    {
        string name = (term as ColumnTerm)?.Name ?? user.Name;
        requests.TryAdd((term, typeof(T), isText), new ColumnRequest<T>(this, term, user.Place, () => create(name)));
        return (ColumnRequest<T>)requests[(term, typeof(T), isText)];
    }
}
