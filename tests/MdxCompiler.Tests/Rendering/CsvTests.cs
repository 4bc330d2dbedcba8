using MdxCompiler.Rendering;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Rendering;

public class CsvTests
{
    [Test]
    public void Every_row_names_all_its_members_and_values_are_unformatted() => Assert.That(Csv(Demo.Engine.Execute(Results.CrossJoins)), Is.EqualTo("""
        Products,Customers,2019 / N,2019 / T,2020 / N,2020 / T
        Food,USA,1234.5,USA,-2,USA
        Food,CA,1234.5,CA,-2,CA
        Drink,USA,1234.5,USA,-2,USA
        Drink,CA,1234.5,CA,-2,CA

        """));

    [TestCase("=1+1", "'=1+1")]
    [TestCase("+1", "'+1")]
    [TestCase("-1+A1", "'-1+A1")]
    [TestCase("@SUM(A1)", "'@SUM(A1)")]
    [TestCase("  =A1", "'  =A1")]
    [TestCase("\t1", "\"'\t1\"")]
    [TestCase("a;=A1", "\"a;=A1\"")]
    [TestCase("say \"a\", b", "\"say \"\"a\"\", b\"")]
    [TestCase("-1.5", "-1.5")]
    public void Names_and_texts_cannot_become_formulas(string text, string field) =>
        Assert.That(Csv(Results.OneCell(Results.Literal(text), name: text)), Is.EqualTo($"{field}\n{field}\n"));

    [TestCase("NULL", "\"\"")]
    [TestCase("1 > 0", "true")]
    [TestCase("\"a\nb\"", "\"a\nb\"")]
    [TestCase("[Time].[2020].Properties('Nope')", "#ERROR")]
    public void Other_values_keep_their_row(string formula, string field) => Assert.That(Csv(Results.OneCell(formula)), Is.EqualTo($"It\n{field}\n"));

    [TestCase("", "Value\nAll Channels\n")]
    [TestCase("{} ON 0", "")]
    [TestCase("{} ON 0, [Time].[2020] ON 1, [Products].[Food] ON 2", "Time\n2020\n")]
    [TestCase("[Time].[2020] ON 0, {} ON 1", "2020\n")]
    [TestCase("[Time].[2020] ON 0, [Products].[Food] ON 1, {} ON 2", "2020\n")]
    [TestCase(
        "[Time].[2020] ON 0, {[Products].[Food], [Products].[Drink]} ON 1, {[Channel].[Store], [Channel].[All Channels]} ON 2",
        "Channel,Products,2020\nStore,Food,Store\nStore,Drink,Store\nAll Channels,Food,All Channels\nAll Channels,Drink,All Channels\n")]
    public void Any_number_of_axes_makes_one_table(string axes, string expected) => Assert.That(
        Csv(Demo.Engine.Execute($"WITH MEMBER [Measures].[C] AS [Channel].CurrentMember.Name SELECT {axes} FROM [Sales] WHERE [Measures].[C]")),
        Is.EqualTo(expected));

    private static string Csv(CellSet cells) => Results.Written(output => CsvResults.Write(output, cells));
}
