namespace MdxCompiler.Sources.Tables;

/// <summary>
/// Where a model's tables are. A source that speaks SQL answers a query by running <see cref="TableQuery.ToSql"/>
/// and passing the rows to <see cref="TableQuery.ReadFrom"/>.
/// </summary>
internal interface ITableSource
{
    /// <summary>The dialects of a Mondrian schema's SQL that this source takes, best first.</summary>
    ImmutableArray<string> Dialects { get; }

    /// <summary>Fills the target of each selected column, and gives the number of rows.</summary>
    int Read(TableQuery query);
}
