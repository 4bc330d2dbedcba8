using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Engine;

public class CompiledFormulaTests
{
    private static readonly string[] Formulas =
    [
        "[Measures].[Profit] / [Measures].[Store Sales]",
        "[Measures].[Store Sales] - ([Measures].[Store Sales], [Time].CurrentMember.PrevMember)",
        "Sum(YTD(), [Measures].[Store Sales])",
        "Count(Filter(Descendants([Customers].CurrentMember, [Customers].[Name]), [Measures].[Store Sales] > 50))",
        "Sum({PreviousPeriods([Time].CurrentHierarchyMember), [Time].CurrentHierarchyMember}, [Measures].[Unit Sales])",
        "Median([Products].[Product].Members, [Measures].[Unit Sales])",
        "([Measures].[Unit Sales], [Customers].[West coast])",
    ];

    [TestCaseSource(nameof(Formulas))]
    public void It_gives_what_a_query_gives(string formula)
    {
        (CompiledFormula compiled, MemberId[] coordinates) = MonthsByCustomers(formula);
        double[] results = new double[coordinates.Length / 2];
        CellSet cells = Demo.Engine.Execute($"WITH MEMBER [Measures].[It] AS {formula} SELECT [Time].[Month].Members * [Customers].[Name].Members ON 0 FROM [Sales] WHERE [Measures].[It]");

        compiled.Evaluate(coordinates, results);

        Assert.That(results, Is.EqualTo(cells.Values().Select(value => value ?? double.NaN)));
    }

    [TestCaseSource(nameof(Formulas))]
    public void It_allocates_nothing_when_warm(string formula)
    {
        (CompiledFormula compiled, MemberId[] coordinates) = MonthsByCustomers(formula);
        double[] results = new double[2_000];

        long[] allocated = [.. Enumerable.Range(0, 5).Select(_ =>
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            compiled.Evaluate(coordinates.AsSpan(0, 4_000), results);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        })];

        Assert.That(allocated.Min(), Is.Zero);
    }

    [Test]
    public void Values_of_any_type_and_failures_come_cell_by_cell()
    {
        CompiledFormula compiled = Demo.Engine.Compile("Sales", "IIf([Customers].CurrentMember.Name = 'USA', [Customers].CurrentMember.Properties('Nope'), [Customers].CurrentMember.Name)", "[Customers]");
        MemberId[] members = [.. compiled.FindMembers("[Customers].[USA]"), .. compiled.FindMembers("[Customers].[West coast]")];
        var results = new CellValue[2];

        compiled.EvaluateValues(members, results);

        Assert.That((results[0].Kind, results[1].Text), Is.EqualTo((CellValueKind.Error, "West coast")));
        Assert.That(() => compiled.Evaluate(members, new double[2]), Throws.InstanceOf<MdxException>());
    }

    [Test]
    public void Coordinates_of_the_wrong_hierarchy_or_number_are_refused()
    {
        CompiledFormula compiled = Demo.Engine.Compile("Sales", "[Measures].[Profit]", "[Time]");

        Assert.That(() => compiled.Evaluate(compiled.FindMembers("[Customers].[USA]"), new double[1]), Throws.ArgumentException);
        Assert.That(() => compiled.Evaluate([default], new double[1]), Throws.ArgumentException);
        Assert.That(() => compiled.Evaluate(compiled.FindMembers("[Time].[2020]"), new double[2]), Throws.InstanceOf<ArgumentException>());
    }

    private static (CompiledFormula, MemberId[]) MonthsByCustomers(string formula)
    {
        CompiledFormula compiled = Demo.Engine.Compile("Sales", formula, "[Time]", "[Customers]");
        MemberId[] customers = compiled.FindMembers("[Customers].[Name]");
        return (compiled, [.. compiled.FindMembers("[Time].[Month]").SelectMany(month => customers.SelectMany(customer => new[] { month, customer }))]);
    }
}
