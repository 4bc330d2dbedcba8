using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Engine;

[Parallelizable]
public class RefreshTests
{
    private const string Query = "WITH MEMBER [Measures].[Items] AS Count([Item].[Item].Members) SELECT {[Measures].[Items], [Measures].[Amount]} ON 0, [Item].Members ON 1 FROM [C]";

    [Test]
    public async Task Every_result_matches_one_whole_snapshot_while_data_is_refreshed()
    {
        var engine = new MdxEngine([CubeOf(1)]);
        PreparedQuery prepared = engine.Prepare(Query);
        using var done = new CancellationTokenSource();
        Task[] readers = [.. Enumerable.Range(0, 4).Select(reader => Task.Factory.StartNew(() => ReadUntilDone(reader % 2 == 0), TaskCreationOptions.LongRunning))];

        for (int version = 2; version <= 60; version++)
        {
            engine.Refresh([CubeOf(version)]);
            Assert.That(prepared.Execute()[0, 0].Value.Number, Is.EqualTo(version));
        }

        await done.CancelAsync();
        await Task.WhenAll(readers);

        void ReadUntilDone(bool usesPrepared)
        {
            while (!done.IsCancellationRequested)
            {
                object[] values = (usesPrepared ? prepared.Execute() : engine.Execute(Query)).Values();
                double version = (double)values[0];
                Assert.That(values, Is.EqualTo(Enumerable.Repeat(version, 2 * (int)version).Prepend(version * version).Prepend(version)));
            }
        }
    }

    [Test]
    public void A_failed_refresh_keeps_the_old_data()
    {
        var engine = new MdxEngine([CubeOf(3)]);

        Assert.That(() => engine.Refresh([CubeOf(4), CubeOf(5)]), Throws.TypeOf<MdxException>());
        Assert.That(engine.Execute(Query)[1, 0].Value.Number, Is.EqualTo(9));
    }

    [Test]
    public void A_result_outlives_a_refresh_and_later_queries()
    {
        var engine = new MdxEngine([CubeOf(3)]);
        CellSet cells = engine.Execute("SELECT Filter([Item].[Item].Members, [Item].CurrentMember.Name <> '1') ON 0 FROM [C]");

        engine.Refresh([CubeOf(5)]);
        engine.Execute("SELECT Filter([Item].Members, [Item].CurrentMember.Name <> '0') ON 0 FROM [C]");

        Assert.That(cells.Axes[0].Select(tuple => tuple[0].Name), Is.EqualTo(new[] { "0", "2" }));
        Assert.That(cells.Values(), Is.EqualTo(new[] { 3, 3 }));
    }

    // Version n has n items of amount n.
    private static Cube CubeOf(int version) => new CubeBuilder("C").AddDimension("Item").AddMeasure(new("Amount")).BuildFromArrays(new Dictionary<string, Array>
    {
        ["Item"] = Enumerable.Range(0, version).ToArray(),
        ["Amount"] = Enumerable.Repeat(version, version).ToArray(),
    });
}
