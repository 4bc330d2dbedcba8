using MdxCompiler.Sources.Databases;

namespace MdxCompiler.Sources.Tables;

/// <summary>Where a model's tables are: files, or a database.</summary>
internal interface ITableSource
{
    /// <summary>The dialects of a Mondrian schema's SQL that this source takes, best first.</summary>
    ImmutableArray<string> Dialects { get; }

    /// <summary>A schema's SQL as this source is to run it, with the meaning that it has in its own dialect.</summary>
    string Adapt(string sql, string dialect, Place place);

    /// <summary>A schema's table under the name that this source has for it.</summary>
    NamedTable Locate(NamedTable table);

    /// <summary>Fills the target of each selected column, and gives the number of rows.</summary>
    int Read(TableQuery query);

    /// <summary>Opens a relation whose rows stay where they are, for statements that outlive the load.</summary>
    SqlRelation OpenInPlace(Relation facts);
}
