using System.Globalization;
using MdxCompiler.Sources;
using MdxCompiler.Sources.Tables;
using MdxCompiler.Tests.Databases.Servers;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Databases;

/// <summary>
/// Import and push-down give the same members and cells. A column of each type gets random rows, and is then a level,
/// a foreign key, a slicer, a date and every kind of measure that it can be.
/// </summary>
internal sealed class AgreementTests
{
    private const int RowCount = 24;

    private static IEnumerable<TestCaseData> Cases =>
        from store in new[] { Store.Parquet, Store.DuckDb, Store.PostgreSql, Store.ClickHouse, Store.CurrentClickHouse }
        from type in ColumnTypes.Of(store).Index()
        let data = new TestCaseData(store, type.Item, type.Index)
        select store == Store.Parquet ? data : data.SetCategory(Backends.Category);

    [TestCaseSource(nameof(Cases))]
    public void Import_and_push_down_agree(Store store, ColumnType type, int firstSeed)
    {
        for (int round = 0; round < Fuzzing.Iterations(quick: 1); round++)
        {
            int seed = firstSeed + (round * 100);
            var random = new Random(seed);
            CreateTables(store, type, random);
            foreach ((string model, string[] queries) in ModelsOf(store, type, random))
            {
                MdxEngine imported = Backends.Load(Backends.Of(store), model, new LoadOptions());
                MdxEngine pushedDown = Backends.Load(Backends.Of(store), model, new LoadOptions { PushDown = true });
                foreach (string mdx in queries)
                {
                    AssertSame(pushedDown.Execute(mdx), imported.Execute(mdx), $"seed {seed}: {mdx}");
                }
            }
        }
    }

    private static void CreateTables(Store store, ColumnType type, Random random)
    {
        // Every value and NULL is there at least once.
        string?[] values = [.. type.Values, null];
        IEnumerable<string?> drawn = values.Concat(random.GetItems(values, RowCount - values.Length));
        Create(store, "typed_facts", type, drawn.Select(value => (value, random.Next(3))));

        // The dimension lacks one of the keys, and has the others once each however many ways they are written.
        Create(store, "typed_keys", type, type.Values.Skip(1).Select(value => ((string?)value, 0)));
    }

    private static void Create(Store store, string table, ColumnType type, IEnumerable<(string? Value, int Group)> rows)
    {
        Backend backend = Backends.Of(store);
        if (store is Store.ClickHouse or Store.CurrentClickHouse)
        {
            backend.Execute($"DROP TABLE IF EXISTS {table}");
            backend.Execute($"CREATE TABLE {table} (v Nullable({type.Name}), g Int32) ENGINE = Memory");
            string lines = string.Concat(rows.Select(row => $"{row.Value ?? @"\N"}\t{row.Group}\n"));
            backend.Execute($"INSERT INTO {table} FORMAT TSV\n{lines}");
            return;
        }

        string list = string.Join(", ", rows.Select(row =>
            $"({(row.Value is null ? "NULL" : TableQuery.Literal(row.Value))}, {row.Group})"));
        if (store == Store.Parquet)
        {
            backend.Create(table, $"SELECT CAST(v AS {type.Name}) AS v, g FROM (VALUES {list}) t(v, g)");
            return;
        }

        if (store == Store.PostgreSql)
        {
            backend.Execute("""
                CREATE COLLATION IF NOT EXISTS ignoring
                (provider = icu, locale = 'und-u-ks-level1', deterministic = false)
                """);
        }

        backend.Execute($"DROP TABLE IF EXISTS {table}; CREATE TABLE {table} (v {type.Name}, g INTEGER)");
        backend.Execute($"INSERT INTO {table} VALUES {list}");
    }

    private static IEnumerable<(string Model, string[] Queries)> ModelsOf(Store store, ColumnType type, Random random)
    {
        string[] aggregators = type.Use switch
        {
            TypeUse.Number => ["count", "distinct-count", "sum", "min", "max", "avg"],
            TypeUse.Date => ["count", "distinct-count", "min", "max"],
            _ => ["count", "distinct-count"],
        };
        string measures = string.Join(", ", aggregators.Select(name => $"[Measures].[{name}]"));
        IEnumerable<string> elements =
            aggregators.Select(name => $"""<Measure name="{name}" column="v" aggregator="{name}"/>""");
        string schema = $"""
            <Schema name="S"><Cube name="C"><Table name="typed_facts"/>
              <Dimension name="V"><Hierarchy><Level name="V" column="v"/></Hierarchy></Dimension>
              <Dimension name="G"><Hierarchy><Level name="G" column="g"/></Hierarchy></Dimension>
              <Dimension name="K" foreignKey="v">
                <Hierarchy primaryKey="v">
                  <Table name="typed_keys"/><Level name="Top" column="g"/><Level name="Key" column="v"/>
                </Hierarchy>
              </Dimension>
              {string.Concat(elements)}
            </Cube></Schema>
            """;

        // A slicer comes first, since a cached grouping would answer it without the database.
        const string Counts = "SELECT [Measures].[Fact Count] ON 0, [G].Members ON 1 FROM C WHERE";
        const string Rows = "Union([V].Members * {[G].[All Gs]}, {[V].[All Vs]} * [G].Members)";
        string[] queries =
        [
            $"{Counts} Head([V].Children, {random.Next(2, 4)})",
            $"{Counts} Tail([V].Children, [V].Children.Count - 1)",
            $"{Counts} [K].Children.Item(0)",
            $"SELECT {{{measures}}} ON 0, {Rows} ON 1 FROM C",
            "SELECT {[Measures].[Fact Count], [Measures].[distinct-count]} ON 0, [K].Members ON 1 FROM C",
        ];
        yield return (schema, queries);
        if (type.Use == TypeUse.Date)
        {
            string source = store == Store.Parquet ? "typed_facts.parquet" : "typed_facts";
            yield return (
                $$"""
                cubes:
                  - name: C
                    source: {{source}}
                    dimensions: [{name: Time, date: v}, g]
                    measures: [{name: n, aggregate: count}]
                """,
                [
                    "SELECT [g].Members ON 0 FROM C WHERE [Time].[Year].Members.Item(0)",
                    "SELECT NON EMPTY [Time].Members ON 0 FROM C",
                    "SELECT NON EMPTY [Time.Weekly].Members ON 0 FROM C",
                ]);
        }
    }

    private static void AssertSame(CellSet found, CellSet expected, string context)
    {
        Assert.That(Names(found), Is.EqualTo(Names(expected)), context);
        object[] cells = expected.Values();
        Assert.That(cells, Has.Some.Not.Null, context);
        foreach ((int index, object value) in found.Values().Index())
        {
            // Floats are added in another order, which shows where large ones cancel out. The row has its extremes.
            double largest = cells.Skip(index - (index % expected.Axes[0].Count)).Take(expected.Axes[0].Count)
                .OfType<double>().Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
            bool isCount =
                expected.Axes[0][index % expected.Axes[0].Count][0].Name is not ("sum" or "avg" or "min" or "max");
            string where = string.Create(CultureInfo.InvariantCulture, $"{context}, cell {index}");
            Assert.That(
                value,
                cells[index] is double number && double.IsFinite(number) && !isCount
                    ? Is.EqualTo(number).Within(largest * 1e-14)
                    : Is.EqualTo(cells[index]),
                where);
        }

        static IEnumerable<string> Names(CellSet result) =>
            result.Axes.SelectMany(
                axis => axis.Select(tuple => string.Join(',', tuple.Select(member => member.UniqueName))));
    }
}
