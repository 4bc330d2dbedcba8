using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Databases;

[TestFixture(Store.Parquet)]
[TestFixture(Store.PostgreSql, Category = Backends.Category)]
[TestFixture(Store.ClickHouse, Category = Backends.Category)]
[TestFixture(Store.CurrentClickHouse, Category = Backends.Category)]
internal sealed class FlatTableTests(Store store) : TableFixture(store)
{
    private const string Orders = "FROM (VALUES (1, DATE '2020-01-05', 'Riga', 10), (2, DATE '2020-02-05', 'Oslo', 20) {0}) t(id, day, city, amount)";
    private const string ByCity = "SELECT [Measures].[amount] ON 0, [city].Children ON 1 FROM C";

    [Test]
    public void Odd_names_and_values_are_only_ever_data([Values] bool pushDown)
    {
        string[] values = [@"a\", @"b\'c", "d'); DROP TABLE sales; --", "e\"`{x:Int8} @p $1 ?", "ž\t日本"];
        string rows = string.Join(", ", values.Select((value, index) => $"('{value.Replace("'", "''", StringComparison.Ordinal)}', {index + 1})"));
        Backend.Create("odd 'one\"", $"""FROM (VALUES {rows}) t("it's ""a"" `key`\", "select")""");
        MdxEngine engine = Load("""
            cubes: [{name: 'C"\', source: 'odd ''one"', dimensions: [{name: K, column: 'it''s "a" `key`\'}], measures: [select]}]
            """, pushDown);

        Assert.That(values.Select(value => engine.Evaluate("[Measures].[select]", $"[K].{MdxName.Quote(value)}", @"C""\").Value.ToObject()), Is.EqualTo([1, 2, 3, 4, 5]));
    }

    [Test]
    public void Missing_values_count_as_they_do_in_files([Values] bool pushDown)
    {
        Backend.Create("gaps", """
            FROM (VALUES (DATE '2020-01-05', 'a', 'x', 0.1), (DATE '2020-01-05', 'a', 'y', 0.2), (NULL, '', 'x', 5.0), (DATE '2020-03-01', NULL, 'x', NULL),
                (DATE '2020-03-01', NULL, '', 1.0), (DATE '2020-03-01', 'b', NULL, NULL)) t(day, k, who, n)
            """);
        MdxEngine engine = Load("""
            cubes:
              - name: C
                source: gaps
                dimensions: [{name: Time, date: day}, k]
                measures: [n, {name: Mean, column: n, aggregate: avg}, {name: Least, column: n, aggregate: min},
                  {name: Named, column: who, aggregate: count}, {name: who, aggregate: distinct-count}]
            """, pushDown);

        Assert.That(Report(engine, "SELECT [Measures].Members ON 0, [k].Children ON 1 FROM C"), Is.EqualTo("(none)=6/3/1/2/1 a=0.3/0.15/0.1/2/2 b=///0/0"));
        Assert.That(
            Report(engine, "SELECT {[Measures].[n], [Measures].[who]} ON 0, {[Time].DefaultMember, [Time].[Month].Members} ON 1 FROM C WHERE [k].[(none)]"),
            Is.EqualTo("All Times=6/1 Jan 2020=/ Feb 2020=/ Mar 2020=1/1"));
        Assert.That(engine.Evaluate("[Measures].[who]", "([k].[a], [Time].[Month].[Mar 2020])", "C").Value.ToObject(), Is.Null);
        Assert.That(Warnings.Single().Message, Does.StartWith("1 facts have no date"));
    }

    [TestCase("1.50", "2.25")]
    [TestCase("0.1::DOUBLE", "1e30::DOUBLE")]
    [TestCase("-5", "9000000000")]
    [TestCase("DATE '2020-01-05'", "DATE '2021-01-05'")]
    [TestCase("TIMESTAMP '2020-01-05 00:00:00'", "TIMESTAMP '2020-01-05 10:30:00'")]
    [TestCase("false", "true")]
    [TestCase("UUID '00000000-0000-0000-0000-000000000001'", "UUID '00000000-0000-0000-0000-00000000000a'")]
    public void Keys_of_every_type_group_and_filter(string low, string high)
    {
        Backend.Create("keys", $"FROM (VALUES ({high}, 1), ({low}, 2), ({low}, 4), (NULL, 8)) t(k, n)");
        MdxEngine engine = Load("cubes: [{name: C, source: keys, dimensions: [k], measures: [n]}]");

        Assert.That(engine.Execute("SELECT [k].Children ON 0 FROM C").Values(), Is.EqualTo([8, 6, 1]));
        Assert.That(Enumerable.Range(0, 3).Select(index => engine.Execute($"SELECT FROM C WHERE [k].Children.Item({index})").Values()[0]), Is.EqualTo([8, 6, 1]));
    }

    [TestCase("[Time].Members")]
    [TestCase("[Time.Weekly].Members")]
    [TestCase("[Time.Fiscal].Members")]
    public void Every_period_has_the_facts_that_it_has_in_memory(string rows)
    {
        Backend.Create("days", "SELECT TIMESTAMP '2019-12-20 23:30:00' + INTERVAL (i * 31) HOUR AS moment, i % 17 AS who FROM range(600) t(i)");
        const string Model = "cubes: [{name: C, source: days, dimensions: [{name: Time, date: moment, fiscalYearStart: 11}], measures: [{name: who, aggregate: distinct-count}]}]";
        string mdx = $"SELECT [Measures].Members ON 0, {rows} ON 1 FROM C";

        Assert.That(Report(Load(Model), mdx), Is.EqualTo(Report(Load(Model, pushDown: false), mdx)));
    }

    [Test]
    public void A_cube_may_read_a_query_and_choose_its_own_way_of_loading([Values] bool pushDown)
    {
        CreateOrders();
        string model = $"cubes: [{{name: C, pushDown: {pushDown}, query: 'SELECT city, amount * 2 AS net FROM orders WHERE id > 1;', dimensions: [City], measures: [Net]}}]";

        Assert.That(Report(Load(model, !pushDown), "SELECT [Measures].[Net] ON 0, [City].Children ON 1 FROM C"), Is.EqualTo("Oslo=40"));
        Assert.That(Statements, Has.Count.EqualTo(pushDown ? 1 : 0));
    }

    [Test]
    public void An_empty_table_is_an_empty_cube([Values] bool pushDown)
    {
        Backend.Create("orders", $"{Orders.Replace("{0}", "", StringComparison.Ordinal)} WHERE false");

        Assert.That(Load(OrdersModel(", watermark: id"), pushDown).Execute("SELECT [Measures].Members ON 0 FROM C").Values(), Has.Length.EqualTo(2).And.All.Null);
    }

    [TestCase("'Riga'", ByCity)]
    [TestCase("'Rome'", ByCity)]
    [TestCase("'Riga'", "SELECT FROM C WHERE [city].[Riga]")]
    public void Facts_that_came_after_the_load_are_an_error_until_the_next(string city, string mdx)
    {
        CreateOrders();
        MdxEngine engine = Load(OrdersModel());
        CreateOrders($", (3, DATE '2020-02-01', {city}, 5)");

        Assert.That(Assert.Throws<MdxException>(() => engine.Execute(mdx)).Message, Does.StartWith("MDX5104").And.Contain("there were 2, and now there are 3"));

        engine.Refresh(Load(OrdersModel()).Cubes);
        Assert.That(engine.Execute("SELECT FROM C").Values(), Is.EqualTo([35]));
    }

    [Test]
    public void A_key_changed_in_place_is_an_error()
    {
        CreateOrders();
        MdxEngine engine = Load(OrdersModel());
        Backend.Create("orders", Orders.Replace("{0}", "", StringComparison.Ordinal).Replace("Oslo", "Rome", StringComparison.Ordinal));

        Assert.That(Assert.Throws<MdxException>(() => engine.Execute(ByCity)).Message, Does.StartWith("MDX5104").And.Contain("'Rome' in column 'city' is new"));
    }

    [Test]
    public void A_watermark_keeps_a_cube_to_the_facts_that_it_was_loaded_with([Values("id", "day")] string column)
    {
        CreateOrders();
        MdxEngine engine = Load(OrdersModel($", watermark: {column}"));
        CreateOrders(", (3, DATE '2020-02-06', 'Rome', 5), (4, DATE '2022-01-01', 'Riga', 7)");

        Assert.That(Report(engine, $"{ByCity} WHERE [Time].[2020]"), Is.EqualTo("Oslo=20 Riga=10"));
    }

    [Test]
    public void A_slicer_may_list_thousands_of_members_or_tuples([Values("[k].Children", "Filter([k].Children * [j].Children, [Measures].[n] > 0)")] string set)
    {
        Backend.Create("many", "SELECT 'a rather long name, to make a long statement, number ' || i AS k, i % 2 AS j, 1 AS n FROM range(6000) t(i)");

        Assert.That(Load("cubes: [{name: C, source: many, dimensions: [k, j], measures: [n]}]").Evaluate("[Measures].[n]", $"Tail({set}, 5000)", "C").Value.ToObject(), Is.EqualTo(5000));
    }

    [TestCase("source: orders, measures: [amuont]", "MDX5002.*Closest match: amount")]
    [TestCase("source: orders, measures: [city]", "MDX5105.*measure 'city' is not of a number type")]
    [TestCase("source: orders, dimensions: [{name: Time, date: city}], measures: [amount]", "MDX5105.*column 'city' is not of a date type")]
    [TestCase("source: orders, watermark: city, measures: [amount]", "MDX5001.*A watermark must be")]
    [TestCase("source: orders, query: SELECT 1, measures: [amount]", "MDX5001.*either a 'source' or a 'query'")]
    [TestCase("source: ordres, measures: [amount]", "MDX5(102|007).*ordres")]
    [TestCase("query: SELECT amount FRM orders, measures: [amount]", "MDX5102.*[Ss]yntax")]
    public void A_mistake_in_the_model_is_reported_with_its_line(string cube, string message)
    {
        CreateOrders();

        Diagnostic refusal = Assert.Throws<MdxException>(() => Load($"cubes:\n  - {{name: C, {cube}}}")).Diagnostics.Single();

        Assert.That(refusal.ToString(), Does.Match(message));
        Assert.That(refusal.Line, Is.EqualTo(2));
    }

    private static string OrdersModel(string more = "") => $"cubes: [{{name: C, source: orders{more}, dimensions: [{{name: Time, date: day}}, city], measures: [amount]}}]";

    private void CreateOrders(string more = "") => Backend.Create("orders", Orders.Replace("{0}", more, StringComparison.Ordinal));
}
