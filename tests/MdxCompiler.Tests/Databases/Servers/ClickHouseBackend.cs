namespace MdxCompiler.Tests.Databases.Servers;

/// <summary>Two ClickHouse servers. Each table is a Distributed one, with every other row on each.</summary>
internal sealed class ClickHouseBackend : Backend
{
    public ClickHouseShard[] Shards { get; } = ClickHouseShard.StartCluster(2);

    public override string Connection => ConnectionAs("default");

    public string ConnectionAs(string user) => $"clickhouse://{user}@{Loopback.Host}:{Shards[0].Port}/default";

    public override void Create(string table, string select)
    {
        string columns = string.Join(", ", ColumnsOf(select).Select(column => $"{Backquote(column.Name)} {TypeOf(select, column.Name, column.Type)}"));
        string part = $"part_{Guid.NewGuid():N}";
        foreach ((int index, ClickHouseShard shard) in Shards.Index())
        {
            shard.Execute($"CREATE TABLE {part} ({columns}) ENGINE = MergeTree ORDER BY tuple()");
            if (CsvOf($"FROM ({select}) QUALIFY row_number() OVER () % {Shards.Length} = {index}") is { Length: > 0 } rows)
            {
                shard.Execute($"INSERT INTO {part} FORMAT CSV\n{rows}");
            }
        }

        Shards[0].Execute($"DROP TABLE IF EXISTS {Backquote(table)}");
        Shards[0].Execute($"CREATE TABLE {Backquote(table)} ({columns}) ENGINE = Distributed(shards, default, {part})");
    }

    public override object Execute(string sql) => Shards[0].Execute(sql);

    public override void Dispose()
    {
        Array.ForEach(Shards, shard => shard.Dispose());
        base.Dispose();
    }

    public static string Backquote(string name) =>
        $"`{name.Replace(@"\", @"\\", StringComparison.Ordinal).Replace("`", @"\`", StringComparison.Ordinal)}`";

    // Version 18.16 has no logical type, and no dates before 1970.
    private static string TypeOf(string select, string column, string duckType)
    {
        object[] found = InDuckDb($"SELECT count(*) > count({Quote(column)}), coalesce(min({Quote(column)})::TEXT < '1970', false) FROM ({select})")[0];
        string type = duckType switch
        {
            "INTEGER" => "Int32",
            "BIGINT" => "Int64",
            "DOUBLE" => "Float64",
            "DATE" when found[1] is false => "Date",
            "TIMESTAMP" => "DateTime",
            _ when duckType.StartsWith("DECIMAL", StringComparison.Ordinal) => $"Decimal{duckType["DECIMAL".Length..]}",
            _ => "String",
        };
        return found[0] is true ? $"Nullable({type})" : type;
    }
}
