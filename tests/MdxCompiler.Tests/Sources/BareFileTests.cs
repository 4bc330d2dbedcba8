using MdxCompiler.Sources;

namespace MdxCompiler.Tests.Sources;

internal sealed class BareFileTests : FolderFixture
{
    private const string YearAndIds = """
        Country,Year,Postal Code,Order id,Deaths
        A,2019,42420,1001,5
        A,2020,42420,1002,7
        B,2020,90036,1003,9
        """;

    [Test]
    public async Task MakesDimensionsOfYearsAndIdsAndHidesTheirSums()
    {
        string path = Write("t.csv", YearAndIds);
        foreach (string model in new[] { path, Write("m.yaml", await ModelFile.InferAsync(path)) })
        {
            MdxEngine engine = Load(model);
            Assert.That(ShownMeasures(engine), Is.EqualTo("Deaths"));
            Assert.That(Report(engine, "[Year].Children", "{[Measures].DefaultMember}"), Is.EqualTo("2019=5 2020=16"));
            Assert.That(
                Report(engine, "[Postal Code].Children", "{[Measures].[Year]}"),
                Is.EqualTo("42420=4039 90036=2020"));
        }

        Assert.That(Warnings, Is.Empty);
    }

    [TestCase(
        "17 4711", "id", "OrderID", "customer_id", "customerid", "Issue id", "ProductKey", "SKU", "Item #", "Store")]
    [TestCase(
        "17 4711", "Account", "Account number", "GL account", "Invoice No.", "Sales order number", "Payment type")]
    [TestCase(
        "17 4711", "Kundennummer", "Beleg-Nr.", "N° client", "Numéro de compte", "Código de cliente", "ID client")]
    [TestCase("10115 80331", "ZIP", "zip5", "Postcode", "PLZ", "Code postal", "Código postal", "Kod pocztowy")]
    [TestCase("1999 2020", "Year", "FY", "Year built", "Year of birth", "Geschäftsjahr", "Année", "Año", "Год")]
    [TestCase("10001 10007", "Parent", "Inward issue link (Blocks)", "Fix Version/s", "Custom field (Account ID)")]
    [TestCase("0 2020", "yr_renovated", "budgetYear", "Tax year")]
    [TestCase("70 82", "year")]
    [TestCase("1 12", "Month", "Monat", "Day of week", "Rank")]
    [TestCase("202001 202012", "Period")]
    [TestCase("56.95 -24.1", "Latitude", "pickup_lon")]
    [TestCase("1 2", "No", "#", "")]
    public void TakesForLabels(string values, params string[] headings)
    {
        foreach (string heading in headings)
        {
            Assert.That(ShownMeasures(Load(WriteColumn(heading, values))), Is.EqualTo("N"), heading);
        }

        Assert.That(Warnings, Is.Empty);
    }

    [TestCase(
        "1950 2000 2020", "Year bonus", "Sales last year", "Cost per year", "Calories", "Total", "Umsatz Vorjahr")]
    [TestCase(
        "17 4711", "Number of orders", "No. of items", "Num orders", "# of issues", "Total number", "Number", "No")]
    [TestCase("17 4711", "Número de empleados", "Nombre de clients", "Lines of code", "Account balance", "ID count")]
    [TestCase(
        "17 4711", "Paid", "Bid", "Covid", "Orders", "Customers", "This year", "Stock level", "Time Spent", "2020")]
    [TestCase("3 12", "Years", "Days", "Hours", "Years of service", "Week 1", "Custom field (Story Points)")]
    [TestCase("100 2000", "This year", "Last year", "Vorjahr", "Year 1", "FY2020", "Store 2", "Group 1")]
    [TestCase("17.5 -3", "Account", "Store")]
    [TestCase("1 2 3 4 5 6 7 8 9 10 11", "Quantity")]
    public void TakesForAmounts(string values, params string[] headings)
    {
        foreach (string heading in headings)
        {
            Assert.That(ShownMeasures(Load(WriteColumn(heading, values))).Split('|'), Does.Contain(heading));
        }

        Assert.That(Warnings, Is.Empty);
    }

    [TestCase("1999 2020 2020", "years")]
    [TestCase("1 2 3 4 5 6 7 8 9 10", "row numbers")]
    [TestCase(
        "400000001 400000020 400000300 400004000 400050000 400600000 407000000 480000000 500000000 600000000", "codes")]
    public void SaysWhereTheNumbersAloneDecided(string values, string shape)
    {
        Assert.That(ShownMeasures(Load(WriteColumn("X", values))), Is.EqualTo("N"));
        Assert.That(WarningText(), Does.Contain($"Column 'X' is a dimension, since its numbers look like {shape}."));
    }

    [TestCase("Age,Unit price,Survived,Fare\n30,2.5,0,7\n40,3.5,1,8", "Fare|Age|Unit price|Survived")]
    [TestCase("Unit price,Total price\n2,6", "Total price|Unit price")]
    [TestCase("Id,Price\n7,2", "Price")]
    public void ShowsAnAmountFirst(string text, string measures) =>
        Assert.That(ShownMeasures(Load(Write("t.csv", text))), Is.EqualTo(measures));

    [Test]
    public void CountsRowsWhereNoNumberIsAnAmount()
    {
        MdxEngine engine = Load(Write("t.csv", "Issue id,Status\n10001,Done\n10007,Done\n"));
        Assert.That(Report(engine, "[Status].Children", "{[Measures].DefaultMember}"), Is.EqualTo("Done=2"));
    }

    [Test]
    public void TakesAStrayLetterAmongCodes()
    {
        MdxEngine engine = Load(WriteColumn("Postal code", "10115 80331 80331 K1A"));
        Assert.That(Report(engine, "[Postal code].Children"), Is.EqualTo("10115=5 80331=10 K1A=5"));
    }

    [Test]
    public void SaysWhichDateBecameTime()
    {
        MdxEngine engine = Load(Write("t.csv", "Birth date,Order date,Sales\n1961-04-02,2021-01-05,10\n"));
        Assert.That(Report(engine, "[Time].[Year].Members"), Is.EqualTo("1961=10"));
        Assert.That(
            WarningText(),
            Does.Contain("[Time] is the first date column, 'Birth date', and not 'Order date'."));
    }

    private string WriteColumn(string heading, string values) =>
        Write("t.csv", $"{heading},K,N\n{string.Concat(values.Split(' ').Select(value => $"{value},a,5\n"))}");
}
