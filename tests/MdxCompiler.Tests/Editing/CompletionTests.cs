using System.Globalization;
using MdxCompiler.Catalog;
using MdxCompiler.Editing;
using MdxCompiler.Model;
using MdxCompiler.Storage;

namespace MdxCompiler.Tests.Editing;

public class CompletionTests
{
    [Test]
    public void A_bracket_offers_dimensions_and_measures_but_no_functions()
    {
        Assert.That(Editors.Measure.Labels("1 + [¦", TokenClass.Dimension), Is.EqualTo(new[] { "Measures", "Time", "Customers", "Products", "Channel" }));
        Assert.That(Editors.Measure.Labels("1 + [¦"), Does.Contain("Time.Weekly").And.Contain("Profit").And.Not.Contain("Sum").And.Not.Contain("Fact Count"));
    }

    [TestCase("[Measures].[Store¦", "Store Sales", "Store Cost")]
    [TestCase("[Measures].[sale¦]", "Unit Sales", "Store Sales", "Largest Sale")]
    [TestCase("[Customers].[USA].[¦", "CA", "ME", "OR", "TX", "WA")]
    [TestCase("[Customers].[We¦", "West coast")]
    [TestCase("[Time].[2020].[Q1 2020].[¦", "Jan 2020", "Feb 2020", "Mar 2020")]
    [TestCase("[Time].[Month].[feb 202¦", "Feb 2020", "Feb 2021")]
    [TestCase("1 + * ) Sum([Customers].[USA].[W¦, 1", "WA")]
    [TestCase("Order([Time].[Year].Members, 1, ¦", "ASC", "DESC", "BASC", "BDESC")]
    [TestCase("[Customers].CurrentMember.Properties('¦')", "Email", "Birth date", "Children", "Loyalty card")]
    [TestCase("Cast((1 + 2) AS ¦", "STRING", "NUMERIC", "INTEGER", "BOOLEAN")]
    [TestCase("[Products].CurrentMember.get('¦", "List price")]
    [TestCase("1 -- [Mea¦")]
    [TestCase("'[Mea¦'")]
    [TestCase("[Nowhere].¦")]
    [TestCase("12¦")]
    public void Just_these_fit(string marked, params string[] expected) => Assert.That(Editors.Measure.Labels(marked), Is.EquivalentTo(expected));

    [TestCase("[Time].¦", "CurrentMember CurrentHierarchyMember Members Year 2020 Weekly", "Sum Item")]
    [TestCase("[Time].CurrentMember.¦", "Parent Children Lag Name Get StartDate Key", "CurrentMember Levels Count Year Sum")]
    [TestCase("[Time].[Month].¦", "Members Name CurrentDateMember", "Parent Children Lag")]
    [TestCase("[Time].[Year].Members.¦", "Count Item", "Parent Name Members")]
    [TestCase("{[Time].[2020]}.¦", "Count Item", "Parent")]
    [TestCase("1 + ParallelPeriod([Time].[Year], 1).Lag(2).¦ + 1", "Parent", "Count")]
    [TestCase("[Time].CurrentMember.Name.¦", "", "Parent Name Count")]
    [TestCase("CASE WHEN 1 > 2 ¦", "THEN AND", "Sum Time")]
    public void Only_what_fits_the_type_is_offered(string marked, string offered, string withheld)
    {
        string[] labels = Editors.Measure.Labels(marked);
        Assert.That(labels, Is.SupersetOf(offered.Split(' ', StringSplitOptions.RemoveEmptyEntries)));
        Assert.That(labels.Intersect(withheld.Split(' ')), Is.Empty);
    }

    [TestCase("coalesce¦", "CoalesceEmpty")]
    [TestCase("[Time].CurrentMember.prevm¦ + 1", "[Time].CurrentMember.PrevMember + 1")]
    [TestCase("[Prof¦", "[Measures].[Profit]")]
    [TestCase("[Measures].[Pro¦xyz] + 1", "[Measures].[Profit] + 1")]
    [TestCase("[Measures].[Pro¦ + [Measures].[Store Cost]", "[Measures].[Profit] + [Measures].[Store Cost]")]
    [TestCase("[Products].[Product].[Trail¦", "[Products].[Product].[Trail Mix [XL]]]")]
    [TestCase("[Customers].CurrentMember.Properties(\"bir¦\")", "[Customers].CurrentMember.Properties(\"Birth date\")")]
    public void The_best_item_replaces_what_was_typed(string marked, string expected) => Assert.That(Editors.Measure.Accept(marked), Is.EqualTo(expected));

    [Test]
    public void A_function_comes_with_its_signature_and_description()
    {
        CompletionItem item = Editors.Measure.CompleteAt("sum¦").Items[0];
        Assert.That((item.Kind, item.Detail), Is.EqualTo((TokenClass.Function, "Sum(set, [value])")));
        Assert.That(item.Description, Is.Not.Empty);
    }

    [Test]
    public void Report_specific_members_are_offered() =>
        Assert.That(Editors.Member(null, null, new MemberFormula("Zed", "1")).Labels("[Measures].[Z¦"), Is.EqualTo(new[] { "Zed" }));

    [TestCase("sel¦", "SELECT")]
    [TestCase("SELECT {} ON col¦", "SELECT {} ON COLUMNS")]
    [TestCase("SELECT {} ON 0 FROM [I¦", "SELECT {} ON 0 FROM [Issues]")]
    [TestCase("SELECT [Prio¦ ON 0 FROM [Issues]", "SELECT [Priority] ON 0 FROM [Issues]")]
    [TestCase("SELECT [Chan¦", "SELECT [Channel]")]
    [TestCase("WITH SET [Zs] AS [Time].Members SELECT [Zs].Cou¦ ON 0 FROM Sales", "WITH SET [Zs] AS [Time].Members SELECT [Zs].Count ON 0 FROM Sales")]
    [TestCase("WITH MEMBER Measures.[Z's] AS 1 MEMBER Measures.B AS 'Measures.[Z¦' SELECT FROM Sales", "WITH MEMBER Measures.[Z's] AS 1 MEMBER Measures.B AS 'Measures.[Z''s]' SELECT FROM Sales")]
    public void A_query_is_completed_from_its_own_cube_and_definitions(string marked, string expected) => Assert.That(Editors.Query.Accept(marked), Is.EqualTo(expected));

    [Test]
    public void A_huge_level_gives_a_bounded_list_and_finds_any_prefix()
    {
        const int Count = 50_000;
        MdxEditor editor = EditorOver([.. Enumerable.Range(0, Count).Select(number => string.Create(CultureInfo.InvariantCulture, $"Part {Count - 1 - number:D7}"))]);
        CompletionList all = editor.CompleteAt("[Parts].[Part].[¦");
        Assert.That((all.Items.Count, all.IsIncomplete), Is.EqualTo((200, true)));
        Assert.That(editor.Labels("[Parts].[Part].¦"), Does.Contain("Members"));
        Assert.That(editor.Labels("[Parts].[part 001234¦"), Is.EqualTo(Enumerable.Range(0, 10).Select(digit => $"Part 001234{digit}")));
        Assert.That(editor.CompleteAt("[Parts].[part 001234¦").IsIncomplete, Is.False);
    }

    [Test]
    public void A_member_that_shares_its_name_is_inserted_by_its_unique_name()
    {
        var table = new MemberTable
        {
            Levels = [new("Year", LevelKind.Regular, []), new("Quarter", LevelKind.Regular, [])],
            Tiers = [new(1, 2, 0), new(3, 2, 1)],
            Names = [MemberTable.NullName, "2019", "2020", "Q1", "Q1"],
            Keys = [null, 2019, 2020, 1, 1],
            Parents = [0, 0, 0, 1, 2],
        };
        CompletionList list = EditorOver("Time", table).CompleteAt("1 + [Time].[Quarter].[¦");
        Assert.That(list.Items.Select(item => (item.Start, item.InsertText)), Is.EqualTo(new[] { (21, "[Q1]"), (4, "[Time].[2020].[Q1]") }));
    }

    private static MdxEditor EditorOver(string[] names) => EditorOver("Parts", new MemberTable
    {
        Levels = [new("Part", LevelKind.Regular, [])],
        Tiers = [new(1, names.Length, 0)],
        Names = [MemberTable.NullName, .. names],
        Keys = [null, .. names],
        Parents = new int[names.Length + 1],
    });

    private static MdxEditor EditorOver(string dimension, MemberTable members) => MdxEditor.ForFormula(
        new MdxEngine([new Cube("Stock", [new(dimension, IsTime: false, [new(null, members)])], [(StoredMeasure.FactCount, new NoFacts())])]),
        new FormulaContext("Stock"));

    private sealed class NoFacts : ICuboidSource
    {
        public bool PrefersFilters => false;

        public long MaxCells => 0;

        public bool IsLinkedTo(Hierarchy hierarchy) => false;

        public Cuboid Build(CuboidKey key, QueryBudget budget) => throw new InvalidOperationException("Editing must not read facts.");
    }
}
