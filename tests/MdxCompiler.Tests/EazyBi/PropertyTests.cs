using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.EazyBi;

internal sealed class PropertyTests
{
    private const string Model = """
        cubes:
          - name: Sales
            source: tasks.csv
            dimensions:
              - name: Task
                levels:
                  - name: Task
                    properties:
                      - Notes
                      - Size
                      - { name: Owner, column: Person id, link: "[Person].[Person]" }
                      - { name: Watchers, link: "[Person].[Person]" }
              - name: Person
                levels: [{ name: Person, key: Person id }]
            measures: [{ name: Hours }]
        """;

    private const string Tasks = """
        Task,Notes,Size,Person id,Person,Watchers,Hours
        A,"one
        two",12.5,1,Ann,"3, 2,9",1
        B,,large,2,Bob,1,2
        C,,,3,Cy,,4
        """;

    private const string TwoHierarchies = """
        <Schema name="Tasks">
          <Cube name="Sales">
            <Table name="tasks"/>
            <Dimension name="Task">
              <Hierarchy><Level name="Task" column="Task"><Property name="Hours" column="Hours" type="Numeric"/></Level></Hierarchy>
              <Hierarchy name="By person"><Level name="Person" column="Person"/><Level name="Task" column="Task" captionColumn="Person"/></Hierarchy>
            </Dimension>
            <Measure name="Hours" column="Hours" aggregator="sum"/>
          </Cube>
        </Schema>
        """;

    private static readonly Lazy<MdxEngine> Engine = new(() => Fixtures.Load(("model.yaml", Model), ("tasks.csv", Tasks)));

    [TestCase("[Task].[B].GetLinkedMember('Owner').UniqueName", "[Person].[Bob]")]
    [TestCase("[Task].[B].GetLinkedMemberName('Watchers')", "Ann")]
    [TestCase("[Task].[A].GetLinkedMemberNames('Watchers')", "Cy,Bob")]
    [TestCase("Sum([Task].[A].GetLinkedMembers('Watchers'), [Measures].[Hours])", 6)]
    [TestCase("[Task].[C].GetLinkedMember('Watchers') IS NULL", true)]
    [TestCase("[Task].[C].GetLinkedMemberNames('Watchers')", null)]
    [TestCase("Count([Task].DefaultMember.GetLinkedMembers('Watchers'))", 0)]
    public void A_linked_property_finds_members_of_its_level(string formula, object? expected) =>
        Assert.That(Engine.Value.ValueOf(formula), Is.EqualTo(expected));

    [TestCase("[Task].[A].GetLinkedMember('Own' || 'er').Name", "MDX2140")]
    [TestCase("[Task].[A].GetLinkedMember('Notes').Name", "MDX2141")]
    public void A_link_must_be_known_when_compiling(string formula, string code) =>
        Assert.That(
            Assert.Throws<MdxException>(() => Engine.Value.ValueOf(formula)).Diagnostics.Select(diagnostic => diagnostic.Code),
            Is.EqualTo(new[] { code }));

    [TestCase("[Task].[A].GetNumber('Size')", 12.5)]
    [TestCase("[Task].[B].GetNumber('Size')", null)]
    [TestCase("[Task].[A].GetBoolean('Owner')", true)]
    [TestCase("[Task].[B].GetBoolean('Watchers')", false)]
    [TestCase("[Task].DefaultMember.AllProperties", null)]
    [TestCase("[Task].[A].AllProperties", "KEY: A\nNotes: \n\u00A0\u00A0one\n\u00A0\u00A0two\nSize: 12.5\nOwner: 1\nWatchers: 3, 2,9")]
    [TestCase("[Person].[Person].GetMemberNamesByKeys(' 2 ,1,,7,2')", "Bob,Ann,Bob")]
    [TestCase("[Person].[Person].GetMemberNamesByKeys('7')", null)]
    [TestCase("Count([Task].[Task].GetMembersByKeys('A, B , c'))", 2)]
    public void Properties_and_keys_convert_as_documented(string formula, object? expected) => Assert.That(Engine.Value.ValueOf(formula), Is.EqualTo(expected));

    [Test]
    public void A_level_borrows_the_properties_of_its_namesake()
    {
        MdxEngine engine = Fixtures.Load(("schema.xml", TwoHierarchies), ("tasks.csv", Tasks));

        Assert.That(engine.ValueOf("[Task.By person].[Cy].[C].Get('Hours')"), Is.EqualTo(4));
        Assert.That(engine.ValueOf("[Task].Get('Hours')", "[Task.By person].[Bob].[B]"), Is.EqualTo(2));
        Assert.That(engine.ValueOf("[Task].Get('Hours')", "[Task.By person].[Bob]"), Is.Null);
        Assert.That(engine.ValueOf("[Task.By person].[Cy].[C].GetCaption"), Is.EqualTo("Cy"));
    }

    [TestCase("[Issue].CurrentMember")]
    [TestCase("[Issue]")]
    public void A_known_property_is_read_from_its_column_without_boxing(string owner)
    {
        string code = Demo.Engine.Explain($"""
            WITH MEMBER [Measures].[It] AS Count(Filter([Issue].[Issue].Members, DateInPeriod({owner}.Get('Resolved at'), [Time].CurrentHierarchyMember)))
            SELECT [Measures].[It] ON 0, [Time.Weekly].[Week].Members ON 1 FROM [Issues]
            """).GeneratedCode;

        Assert.That(code, Does.Contain("PropertyAccess.DateAt").And.Not.Contain("PropertyGetters.").And.Not.Contain("DateArgument.OfValue"));
    }

    [Test]
    public void The_user_is_whoever_the_host_passes()
    {
        const string Query = """
            WITH MEMBER [Measures].[Key] AS CurrentUser() MEMBER [Measures].[Who] AS CurrentUserName() MEMBER [Measures].[Mail] AS CurrentUserEmail()
            SELECT {[Measures].[Key], [Measures].[Who], [Measures].[Mail]} ON 0 FROM [Sales]
            """;
        var options = new QueryOptions { User = new QueryUser("u7") { Name = "Ann", Email = "ann@example.com" } };

        Assert.That(Demo.Engine.Execute(Query, options).Values(), Is.EqualTo(new[] { "u7", "Ann", "ann@example.com" }));
        Assert.That(Demo.Engine.Execute(Query).Values(), Is.All.Null);
    }
}
