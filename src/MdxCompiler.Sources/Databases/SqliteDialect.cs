namespace MdxCompiler.Sources.Databases;

/// <summary>SQLite. Its values have types and its columns do not, so each is read as it comes.</summary>
internal sealed class SqliteDialect : Dialect
{
    public override ImmutableArray<string> Names => ["sqlite", "generic"];
}
