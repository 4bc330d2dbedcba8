using MdxCompiler.Tests.Databases.Servers;

namespace MdxCompiler.Shards;

/// <summary>
/// One synthetic sale. It is a function of its number, written here and in SQL, so that answers can be checked without
/// the database.
/// </summary>
internal readonly struct Sale(long number)
{
    public const int Days = 1461;
    public const int Customers = 100_000;
    public const int Products = 1_000;

    public static readonly DateOnly FirstDay = new(2017, 1, 1);

    private readonly long mixed = number * 48271 % 2147483647 * 69621 % 2147483647;

    public DateOnly Day => FirstDay.AddDays((int)(number % Days));

    public int Customer => (int)(mixed % Customers);

    public int Country => Customer % 20;

    public int Product => (int)(mixed / Customers % Products);

    public int Category => Product % 25;

    public int Units => (int)(mixed % 7) + 1;

    public long Cents => Units * (Product + 99L);
}

/// <summary>The table of sales, over the shards.</summary>
internal static class Sales
{
    public const string Model = """
        cubes:
          - name: Sales
            source: sales
            pushDown: true
            dimensions:
              - { name: Time, date: day }
              - { name: Customers, levels: [Country, Customer] }
              - { name: Products, levels: [Category, Product] }
            measures:
              - Units
              - Amount
              - { name: Buyers, column: customer, aggregate: distinct-count }
        """;

    private const string Columns =
        "day Date, country String, customer UInt32, category UInt8, product UInt16, units UInt8, amount Decimal(9, 2)";

    public static void Create(ClickHouseShard[] shards, long count)
    {
        Parallel.For(0, shards.Length, index =>
        {
            long first = count * index / shards.Length;
            long end = count * (index + 1) / shards.Length;
            shards[index].Execute(
                $"CREATE TABLE part ({Columns}) ENGINE = MergeTree PARTITION BY toYear(day) ORDER BY day");
            shards[index].Execute($"""
                INSERT INTO part
                WITH number * 48271 % 2147483647 * 69621 % 2147483647 AS mixed
                SELECT toDate('{Sale.FirstDay:O}') + number % {Sale.Days}, concat('C', toString(customer % 20)), mixed % {Sale.Customers} AS customer,
                    product % 25, intDiv(mixed, {Sale.Customers}) % {Sale.Products} AS product, mixed % 7 + 1 AS units, toDecimal32(units * (product + 99), 2) / 100
                FROM numbers({first}, {end - first})
                """);

            // Otherwise merges in the background would take the processors from whichever side is being timed.
            shards[index].Execute("OPTIMIZE TABLE part FINAL");
            shards[index].Execute("SYSTEM STOP MERGES");
        });
        shards[0].Execute("CREATE TABLE sales AS part ENGINE = Distributed(shards, default, part)");
    }
}
