using MdxCompiler.Caching;
using MdxCompiler.Storage;
using static MdxCompiler.Tests.Storage.AwkwardFacts;

namespace MdxCompiler.Tests.Storage;

[Parallelizable]
internal sealed class SharedScanTests
{
    private const string ByShop = "[Shop].[Shop].Members ON 1 FROM [C]";

    [Test]
    public void Each_measure_gets_the_cuboid_of_a_scan_of_its_own(
        [Values("", "Region", "Month Shop", "Item", "Item Twin", "Day Item Shop")] string levels) =>
        AssertSharedEqualsAlone(Small, levels.Split(' ', StringSplitOptions.RemoveEmptyEntries));

    [Test]
    public void So_it_does_on_several_threads_and_in_several_batches()
    {
        var facts = new AwkwardFacts(rows: 540_003, items: 2_000);

        AssertSharedEqualsAlone(facts, ["Month", "Shop"]);
        AssertSharedEqualsAlone(facts, ["Item", "Twin"]);
    }

    [Test]
    public void Measures_that_are_read_at_the_same_grains_are_scanned_together() => Assert.That(
        CountScans(
            $"SELECT {{[Measures].[Money], [Measures].[Mean], [Measures].[Float], [Measures].[Items]}} ON 0, {ByShop}"),
        Is.EqualTo((1, 4)));

    [Test]
    public void So_are_those_of_a_formula_and_of_non_empty() => Assert.That(
        CountScans($"""
            WITH MEMBER [Measures].[It] AS [Measures].[Most] - [Measures].[Least]
            SELECT [Measures].[It] ON 0, NON EMPTY [Item].[Item].Members * {ByShop}
            """),
        Is.EqualTo((1, 2)));

    [Test]
    public void So_are_measures_on_the_same_date_of_their_own() => Assert.That(
        CountScans($"SELECT {{[Measures].[Closed], [Measures].[Money], [Measures].[Closed most]}} ON 0, {ByShop}"),
        Is.EqualTo((2, 3)));

    [Test]
    public void A_measure_that_is_never_read_by_a_hierarchy_is_not_scanned_by_it()
    {
        var engine = new MdxEngine([Small.Cube]);

        engine.Execute($"""
            WITH MEMBER [Measures].[It] AS Max([Item].[Item].Members, [Measures].[Rare]) / [Measures].[Most]
            SELECT [Measures].[It] ON 0, {ByShop}
            """);

        Assert.That(engine.Snapshot.Cuboids.Peek(Small.KeyOf("Rare", "Shop", "Item")), Is.Not.Null);
        Assert.That(engine.Snapshot.Cuboids.Peek(Small.KeyOf("Most", "Shop", "Item")), Is.Null);
    }

    [Test]
    public void Without_optimisations_each_measure_has_its_own_scan() => Assert.That(
        CountScans($"SELECT {{[Measures].[Money], [Measures].[Most]}} ON 0, {ByShop}", new() { Optimizes = false }),
        Is.EqualTo((2, 2)));

    [Test]
    public void Companions_are_left_out_where_they_would_evict_each_other() => Assert.That(
        CountScans(
            "SELECT {[Measures].[Money], [Measures].[Most]} ON 0, [Item].[Item].Members ON 1 FROM [C]",
            new() { Limits = new() { MaxCuboidCacheBytes = 20_000 } }),
        Is.EqualTo((2, 1)));

    [Test]
    public void A_companion_that_is_being_built_elsewhere_is_left_out()
    {
        var cache = new BoundedCache<int, string>(9, (_, _) => 1);

        cache.GetOrAdd(
            2, () => cache.GetOrAdd(1, [2, 3], keys => [.. keys.Select(key => $"inner {key}")], Unlimited), Unlimited);

        Assert.That((cache.Peek(1), cache.Peek(2), cache.Peek(3)), Is.EqualTo(("inner 1", "inner 1", "inner 3")));
    }

    [Test]
    public void A_scan_that_fails_leaves_no_claim_on_its_companions()
    {
        var cache = new BoundedCache<int, string>(9, (_, _) => 1);

        Assert.Throws<OperationCanceledException>(
            () => cache.GetOrAdd(1, [2], _ => throw new OperationCanceledException(), Unlimited));

        Assert.That(cache.Count, Is.Zero);
    }

    private static void AssertSharedEqualsAlone(AwkwardFacts facts, string[] levels)
    {
        CuboidKey key = facts.KeyOf("Money", levels);
        ScanSource[] measures =
        [
            .. facts.Cube.Facts.Sources.Cast<ScanSource>()
                .Where(other => ((ScanSource)key.Source).SharesScanWith(other, key)),
        ];

        Cuboid[] shared = ScanSource.Build(key, measures, Unlimited);

        Assert.That(measures, Has.Length.AtLeast(12));
        Assert.That(
            shared.Select(Describe), Is.EqualTo(measures.Select(measure => Describe(measure.Build(key, Unlimited)))));
    }

    private static (int Scans, int Cuboids) CountScans(string mdx, MdxEngineOptions options = null)
    {
        var engine = new MdxEngine([Small.Cube], options);
        engine.Execute(mdx);
        return ((int)engine.Snapshot.Cuboids.Scans, engine.Snapshot.Cuboids.Count);
    }
}
