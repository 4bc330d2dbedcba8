using System.Data.Common;
using MdxCompiler.Sources.Databases;

namespace MdxCompiler.Sources;

/// <summary>The SQL that a database speaks.</summary>
public enum SqlDialect
{
    /// <summary>
    /// Any database that takes identifiers in double quotes. Its tables can be imported, but not pushed down to.
    /// </summary>
    Standard,

    /// <summary>PostgreSQL.</summary>
    PostgreSql,

    /// <summary>ClickHouse, one server or a Distributed table over several.</summary>
    ClickHouse,

    /// <summary>DuckDB.</summary>
    DuckDb,

    /// <summary>MySQL and MariaDB, for imports.</summary>
    MySql,

    /// <summary>SQLite, for imports.</summary>
    Sqlite,

    /// <summary>SQL Server, for imports.</summary>
    SqlServer,
}

/// <summary>
/// Where a model's tables are, when they are not files. Each statement opens a connection and disposes of it, from any
/// thread.
/// </summary>
public sealed class Database
{
    /// <summary>
    /// A database behind a data source, which the caller keeps alive for as long as a cube leaves its facts there.
    /// </summary>
    public Database(DbDataSource source, SqlDialect dialect)
        : this((source ?? throw new ArgumentNullException(nameof(source))).CreateConnection, dialect)
    {
    }

    /// <summary>
    /// A database behind a function that makes a new connection, open or not, each time it is called.
    /// </summary>
    public Database(Func<DbConnection> createConnection, SqlDialect dialect)
    {
        ArgumentNullException.ThrowIfNull(createConnection);
        CreateConnection = createConnection;
        Dialect = dialect switch
        {
            SqlDialect.Standard => new Dialect(),
            SqlDialect.PostgreSql => new PostgreSqlDialect(),
            SqlDialect.ClickHouse => new ClickHouseDialect(),
            SqlDialect.DuckDb => new DuckDbDialect(),
            SqlDialect.MySql => new MySqlDialect(),
            SqlDialect.Sqlite => new SqliteDialect(),
            SqlDialect.SqlServer => new SqlServerDialect(),
            _ => throw new ArgumentOutOfRangeException(nameof(dialect)),
        };
    }

    internal Func<DbConnection> CreateConnection { get; }

    internal Dialect Dialect { get; }
}
