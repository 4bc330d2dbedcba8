using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Binding;

/// <summary>Habits from SQL and spreadsheets, and pasted text: each gives one error, with the fix.</summary>
public class AdviceTests
{
    private const string Name = "[Channel].CurrentMember.Name";
    private const string Sales = "[Measures].[Store Sales]";
    private const string Born = "[Customers].CurrentMember.GetDate('Birth date')";

    [TestCase($"{Born} IS NULL", "IsEmpty(value)")]
    [TestCase($"({Sales}, [Time].[2020]) IS NULL", "IsEmpty(value)")]
    [TestCase($"{Born} IS NOT NULL", "NOT IsEmpty(value)")]
    [TestCase($"{Sales} IS NOT EMPTY", "NOT IsEmpty(value)")]
    [TestCase($"{Sales} IS 0", "Compare values with =")]
    [TestCase($"{Name} != 'Store'", "Write '<>'")]
    [TestCase($"{Name} == 'Store'", "Write '='")]
    [TestCase($"{Sales} => 1", "Write '>='")]
    [TestCase($"{Sales} > 1 && {Sales} < 5", "Write 'AND'")]
    [TestCase($"{Sales} > 1 || {Sales} < 5", "AND or OR")]
    [TestCase($"IIf(({Sales} > 1) || ({Sales} < 5), 1, 0)", "with OR")]
    [TestCase($"!IsEmpty({Sales})", "Write NOT")]
    [TestCase($"{Sales} > 1 ? 1 : 0", "IIf(")]
    [TestCase($"{Name} IN ('a', 'b')", "x = 'a' OR x = 'b'")]
    [TestCase($"{Name} NOT IN {{'a'}}", "x = 'a' OR x = 'b'")]
    [TestCase("[Channel].CurrentMember IN ([Channel].[Store], [Channel].[Online])", "in braces")]
    [TestCase($"{Name} NOT LIKE 'S%'", "MATCHES")]
    [TestCase($"{Sales} BETWEEN 1 AND 2", "x >= low AND x <= high")]
    [TestCase("Count(*)", "Fact Count")]
    [TestCase("Count(DISTINCT [Customers].[Name])", "Count(Distinct(set))")]
    [TestCase($"Sum({Sales} + 1)", "added up already")]
    [TestCase($"Min({Born}, Now())", "IIf(a > b, a, b)")]
    [TestCase($"Max({Sales}, {Sales}, {Sales})", "in braces")]
    [TestCase($"COALESCE({Sales}, 0)", "CoalesceEmpty")]
    [TestCase($"{Born} > '2020-06-01'", "DateParse(")]
    [TestCase("Year('2020-06-01')", "DateParse(")]
    [TestCase($"Now() - {Born}", "DateDiffDays(from, to)")]
    [TestCase("Now() - 7", "DateAddDays")]
    [TestCase("CURRENT_DATE", "Date()")]
    [TestCase($"={Sales}", "no = in front")]
    [TestCase("IF(1 > 0, 1, 0)", "IIf(")]
    [TestCase("IF 1 > 0 THEN 1", "CASE WHEN")]
    [TestCase("IIf(1 > 0; 1; 0)", "commas")]
    [TestCase("IIf(AND(1 > 0, 2 > 1), 1, 0)", "between their conditions")]
    [TestCase("'a' & 'b'", "Join texts with ||")]
    [TestCase("'Q' + 1", "with ||")]
    [TestCase($"{Sales} * 20%", "as a fraction")]
    [TestCase("Measures.Store Sales", "[Store Sales]")]
    [TestCase("[Time].[2020].[Children].Count", "without brackets")]
    [TestCase($"{Name} MATCHES \u201CS.*\u201D", "curly quotes")]
    [TestCase($"{Name} = \u2018Store\u2019", "curly quotes")]
    [TestCase($"{Sales} \u2013 1", "plain -")]
    [TestCase($"{Sales} \u2212 1", "plain -")]
    [TestCase($"{Sales} \u2265 1", "Write '>='")]
    [TestCase($"{Sales} &lt;&gt; 1", "Write '<>'")]
    [TestCase("[Measures].[Store\u00A0Sales]", "What you wrote has a no-break space (U+00A0)")]
    [TestCase("[Measures].[Store Sales\u200B]", "invisible character (U+200B)")]
    [TestCase("'Hello world'", "double quotes")]
    [TestCase("'1 != 2'", "Write '<>'")]
    [TestCase("'1 BETWEEN 2 AND 3'", "x >= low")]
    public void A_formula(string formula, string fix) =>
        A_query($"WITH MEMBER [Measures].[It] AS {formula} SELECT [Measures].[It] ON 0 FROM Sales", fix);

    [TestCase("SELECT * FROM Sales", "[Measures].Members ON COLUMNS")]
    [TestCase("SELECT FROM Sales WHERE [Channel] = 'Store'", "takes members")]
    [TestCase("SELECT FROM Sales WHERE [Time].[Year] = 2020", "Name the member")]
    [TestCase("SELECT FROM Sales ORDER BY 1", "Order(set")]
    [TestCase("SELECT FROM Sales LIMIT 10", "Head(set")]
    [TestCase("SELECT StrToSet('{[Time].[2020]}\u2019, [Time]) ON 0 FROM Sales", "curly quote does not close")]
    public void A_query(string mdx, string fix)
    {
        MdxException refusal = Assert.Throws<MdxException>(() => Demo.Engine.Execute(mdx));
        Assert.That(refusal.Diagnostics.Select(error => error.Message), Has.Exactly(1).Items.And.All.Contain(fix));
    }

    [Test]
    public void The_editor_gives_the_same_advice() =>
        Assert.That(Editing.Editors.Measure.Check($"={Sales}")[0].Message, Does.Contain("no = in front"));

    [TestCase("Now()", "> '2020-06-01'", "DateParse(")]
    [TestCase("Now()", "- [Measures].[Other]", "DateDiffDays(")]
    [TestCase("'7'", "* 2", "CDbl(")]
    public void A_mistake_that_shows_only_in_a_cell(string other, string rest, string fix)
    {
        CellSet cells = Demo.Engine.Execute(
            $"WITH MEMBER [Measures].[Other] AS ({other}) MEMBER [Measures].[It] AS [Measures].[Other] {rest} "
            + "SELECT [Measures].[It] ON 0 FROM Sales");
        Assert.That(cells.GetCell(0).Value.Error?.Message, Does.Contain(fix));
    }
}
