using MdxCompiler.Tests.Support;
using static MdxCompiler.Tests.Sets.Shorthand;

namespace MdxCompiler.Tests.Sets;

/// <summary>Every set function, given sets that are unusual in each way that a set can be.</summary>
internal sealed class OddSetTests
{
    private static readonly string[] Calls =
    [
        "Order(#, $Units)", "Order(#, $Product.Name, BDESC, $Units, DESC)", "Hierarchize(#, POST)", "BottomCount(#, 2, $Units)", "TopPercent(#, 50, $Units)",
        "Tail(#)", "Subset(#, 1)", "{#.Item(0)}", "{#.Item(0).Item(1)}", "Distinct(#)", "Union(#, #)", "Except($Families, #)", "Intersect(#, #)", "Intersect($Families, #)",
        "Exists(#, #)", "Exists($Families, #)", "EXISTING #", "CachedExists(#, $Drink, '')", "Generate(#, #)", "NonEmpty(#, #)", "NonEmpty($Families, #)",
        "NonEmptyCrossJoin(#, [Time].[Month].Members)", "StripCalculatedMembers(#)", "DrilldownLevel(#)", "DrilldownLevel(#, , 0, INCLUDE_CALC_MEMBERS)",
        "DrilldownLevelTop(#, 1)", "DrilldownMember(#, #, RECURSIVE)", "ToggleDrillState(#, #)",
    ];

    private static readonly string[] CallsOnMembers = ["Descendants(#, 1, SELF_AND_AFTER)", "VisualTotals(#)", "AddCalculatedMembers(#)"];

    [TestCase("{}")]
    [TestCase("Head($Families, NULL)")]
    [TestCase("Subset($Families * $Channels, 99)", false)]
    [TestCase("{$Soda, $Null, $Drink, $Soda}")]
    [TestCase("{$Units, [Measures].[Store Cost]}")]
    [TestCase("VisualTotals({$All, $Drink, $Tea})")]
    [TestCase("(VisualTotals({$Drink, $Soda}) * {$Units} * $Channels)", false)]
    [TestCase("Dimensions('Channel').Members")]
    public void Optimised_or_not_the_answer_is_the_same(string set, bool isOfMembers = true)
    {
        string[] calls = [.. Calls.Concat(isOfMembers ? CallsOnMembers : []).Select(call => call.Replace("#", set, StringComparison.Ordinal))];
        string members = string.Concat(calls.Select((call, index) => $"MEMBER [Measures].[{index}] AS SetToStr({call})\n"));
        string query = $"WITH MEMBER $Soda AS 3000 {members} SELECT {{{string.Join(", ", calls.Select((_, index) => $"[Measures].[{index}]"))}}} ON 0 FROM [Sales]";

        object[] answers = Query(query).Values();

        Assert.That(answers, Has.All.InstanceOf<string>());
        Assert.That(answers, Is.EqualTo(Query(query, Demo.NewEngine(Demo.Options with { Optimizes = false })).Values()));
    }
}
