using MdxCompiler.Building;
using MdxCompiler.Diagnostics;
using MdxCompiler.Sources.Databases;
using MdxCompiler.Sources.Tables;

namespace MdxCompiler.Sources.PushDown;

/// <summary>
/// A table of facts that stays in its database. A cube is a snapshot, whose members and cached totals all stand for the
/// same facts, so every answer is checked against the number of facts that the table had when it was loaded.
/// </summary>
internal sealed class RemoteTable
{
    public const string CountSql = "count(*)";

    // A column with more values is no dimension, and its members would not fit in memory.
    private const int MaxDistinctRows = 10_000_000;

    /// <param name="facts">The table or view.</param>
    /// <param name="load">The load that wants it.</param>
    /// <param name="watermark">
    /// A column that is greater in every fact to come than in those that are there now, which the cube is to keep to.
    /// </param>
    public RemoteTable(Relation facts, LoadContext load, (Term Term, Place Place)? watermark = null)
    {
        Place place = facts.Tables[0].Place;
        Relation = facts.Tables.Length == 1
            ? load.Tables.OpenInPlace(facts)
            : throw place.Error(Problems.CannotPushDown("they are a join of tables. Make it a view."));
        Dialect = Relation.Dialect as GroupingDialect
            ?? throw place.Error(Problems.CannotPushDown("that needs PostgreSQL, ClickHouse or DuckDB."));
        CancellationToken cancellation = load.Monitor.Cancellation;
        if (watermark is (Term term, Place named))
        {
            Relation.Conditions.Add(
                named.Blame(() => UpToGreatest(Relation.Resolve(term, named, cancellation), cancellation)));
        }

        FactCount = place.Blame(() => Count(cancellation));
    }

    public SqlRelation Relation { get; }

    public GroupingDialect Dialect { get; }

    public long FactCount { get; }

    /// <summary>Fills the columns' targets with each combination of their values once.</summary>
    public DistinctRows ReadDistinct(IEnumerable<SelectedColumn> columns, LoadMonitor monitor)
    {
        var statement =
            new SelectStatement(Relation) { Limit = FactCount > MaxDistinctRows ? MaxDistinctRows + 1 : null };
        Dictionary<ColumnBuilder, SqlColumn> sqlOf = [];
        Dictionary<ColumnBuilder, CodedColumnBuilder> textsOf = [];
        foreach (SelectedColumn selected in columns)
        {
            SqlColumn column =
                sqlOf[selected.Target] = Relation.Resolve(selected.Term, selected.Place, monitor.Cancellation);
            if (selected.Target is DayColumnBuilder && column.Type != SqlType.Date)
            {
                throw selected.Place.Error(
                    Problems.CannotPushDown(
                        $"column '{selected.Target.Name}' is not of a date type. Convert it in a view or a query."));
            }

            bool isDay = selected.Target is DayColumnBuilder;
            statement.GroupBy(isDay ? column with { Sql = column.Day } : column, selected.Target);
            if (!isDay && Dialect.ComparesAsText(column))
            {
                textsOf[selected.Target] =
                    statement.GroupBy(Dialect.AsText(column.Sql), new CodedColumnBuilder(selected.Target.Name));
            }
        }

        return Relation.Place.Blame(() =>
        {
            NumberSink counts = statement.Select(CountSql, new NumberSink(CountSql));
            if (statement.Run(monitor.ProgressOf(Relation.Name), monitor.Cancellation) > MaxDistinctRows)
            {
                string names = string.Join(", ", sqlOf.Keys.Select(column => $"'{column.Name}'"));
                throw new MdxException(
                    Problems.CannotPushDown(
                        "members stay in memory, "
                        + $"and {names} have more than {MaxDistinctRows} combinations of values."));
            }

            Verify(statement, counts, monitor.Cancellation);
            return new DistinctRows(sqlOf, textsOf, counts.Values);
        });
    }

    /// <summary>
    /// Warns of the measures that leave a NaN out, as an import does. One statement looks at them all.
    /// </summary>
    public void WarnOfNaNs(IEnumerable<SqlColumn?> measures, LoadMonitor monitor)
    {
        var statement = new SelectStatement(Relation);
        NumberSink[] counts =
        [
            .. from column in measures.OfType<SqlColumn>()
               where column.HidesNaN
               select statement.Select(
                   $"count({column.Stored}) - count({column.Sql})", new NumberSink(column.Field!.Name)),
        ];
        if (counts.Length > 0)
        {
            Relation.Place.Blame(() => statement.Run(progress: null, monitor.Cancellation));
        }

        foreach (NumberSink count in counts.Where(count => count.Values is [> 0]))
        {
            monitor.Warn(Relation.Place, Problems.NaNIsNoValue(count.Name));
        }
    }

    /// <summary>
    /// Throws unless a statement that has run saw the facts of the snapshot. One that saw only some of them needs a
    /// count of its own.
    /// </summary>
    public void Verify(SelectStatement statement, NumberSink counts, CancellationToken cancellation)
    {
        long found = statement.IsFiltered ? Count(cancellation) : (long)counts.Values.Sum();
        if (found != FactCount)
        {
            throw Changed($"there were {FactCount}, and now there are {found}");
        }
    }

    public MdxException Changed(string evidence) => new(Problems.FactsChanged(Relation.Name, evidence));

    private long Count(CancellationToken cancellation)
    {
        var statement = new SelectStatement(Relation);
        NumberSink count = statement.Select(CountSql, new NumberSink(CountSql));
        statement.Run(progress: null, cancellation);
        return (long)count.Values.Sum();
    }

    // The greatest value goes back as the text that the database made of it, so no driver rounds it or moves it to
    // another zone.
    private string UpToGreatest(SqlColumn column, CancellationToken cancellation)
    {
        if (column.Type is not (SqlType.Integer or SqlType.Date))
        {
            throw new MdxException(
                Problems.InvalidModel("A watermark must be a column of whole numbers, dates or times."));
        }

        var statement = new SelectStatement(Relation);
        CodedColumnBuilder greatest =
            statement.Select(Dialect.AsText($"max({column.Stored})"), new CodedColumnBuilder("watermark"));
        statement.Run(progress: null, cancellation);
        return greatest.Build().Values is not [_, string text] ? $"{column.Stored} IS NULL"
            : $"({column.Stored} <= {(column.Type == SqlType.Integer && Int128.TryParse(text, out _) ? text : Dialect.Literal(text))} OR {column.Stored} IS NULL)";
    }
}

/// <summary>What is known of the distinct rows of some columns, besides their values.</summary>
/// <param name="SqlOf">The SQL of each column.</param>
/// <param name="TextsOf">The values as the database spells them, for the columns that it compares as text.</param>
/// <param name="Facts">The number of facts behind each row.</param>
internal sealed record DistinctRows(
    IReadOnlyDictionary<ColumnBuilder, SqlColumn> SqlOf,
    IReadOnlyDictionary<ColumnBuilder, CodedColumnBuilder> TextsOf,
    IReadOnlyList<double> Facts)
{
    public SqlKey KeyOf(CodedColumnBuilder column) =>
        new(SqlOf[column], column.Build(), TextsOf.GetValueOrDefault(column)?.Build());
}
