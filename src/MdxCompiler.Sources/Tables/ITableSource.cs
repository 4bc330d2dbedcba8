using System.Data.Common;

namespace MdxCompiler.Sources.Tables;

/// <summary>Where a model's tables are: files or a database. Either way they are read with SQL.</summary>
internal interface ITableSource
{
    /// <summary>The dialects of a Mondrian schema's SQL that this source takes, best first.</summary>
    ImmutableArray<string> Dialects { get; }

    string QuoteIdentifier(string name);

    /// <summary>What to write after <c>FROM</c> for a table, or for a file named in a YAML model.</summary>
    string TableSql(string name, string? schema = null);

    DbCommand CreateCommand(string sql);
}
