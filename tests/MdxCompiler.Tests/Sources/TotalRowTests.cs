using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Sources;

/// <summary>In these tables a bar ends a line, and the amounts of the true rows add up to 35.</summary>
internal sealed class TotalRowTests : FolderFixture
{
    [TestCase("{0} Total", "Grand Total")]
    [TestCase("{0} Ergebnis", "Gesamtergebnis")]
    [TestCase("Total {0}", "Total général")]
    [TestCase("Total {0}", "Total general")]
    [TestCase("{0} Totale", "Totale complessivo")]
    [TestCase("{0} Total", "Total Geral")]
    [TestCase("Totaal {0}", "Eindtotaal")]
    [TestCase("{0} Suma", "Suma końcowa")]
    [TestCase("{0} Summa", "Totalsumma")]
    [TestCase("{0} Yhteensä", "Kaikki yhteensä")]
    [TestCase("{0} Celkem", "Celkový součet")]
    [TestCase("{0} Итог", "Общий итог")]
    [TestCase("Subtotal", "TOTAL:")]
    [TestCase("Summe {0}", "Summe")]
    [TestCase("Total", "Total")]
    public void KnowsTheSubtotalsOfALanguage(string subtotal, string total)
    {
        string east = subtotal.Replace("{0}", "East", StringComparison.Ordinal);
        string west = subtotal.Replace("{0}", "West", StringComparison.Ordinal);
        AssertTotals($"K;P;N|East;a;10|East;b;20|{east};;30|West;a;5|{west};;5|{total};;35", firstLine: 4);
        File.Delete(PathOf("t.csv.read.yaml"));
        AssertTotals($"K;N|East;10|East;20|{east};30|West;5|{west};5|{total};35", firstLine: 4);
    }

    [TestCase("K;P;N|East;a;10|;b;20|East Total;;30|West;a;5|West Total;;5", 4, TestName = "PivotTable")]
    [TestCase("K;P;Q;N|East;a;x;10|East;a;y;20|East;a Total;;30|East;b;x;5|East;b Total;;5|East Total;;;35", 4,
        TestName = "RepeatedLabels")]
    [TestCase("N;K|10;East|20;East|30;East Total|5;West|5;West Total", 4, TestName = "NumbersFirst")]
    [TestCase("K;P;N|East;a;10|East;b;20|East;Total;30|West;a;5|West;Total;5", 4, TestName = "LabelInTheSecondColumn")]
    [TestCase("K;P;N|East;Total;30|East;a;10|East;b;20|West;Total;5|West;a;5", 2, TestName = "TotalsAboveTheirParts")]
    [TestCase("K;P;N|a;x;10|b;x;20|c;y;5|;;35", 5, TestName = "AutoSumWithoutALabel")]
    [TestCase("K;Account;N|x;44;10|y;41;20|Jan Ergebnis;;30|z;44;5|Feb Ergebnis;;5", 4, TestName = "GroupedByMonth")]
    [TestCase("K;N|x;10|y;20|Jan Total;30|z;5|Feb Total;5", 4, TestName = "AGroupOfOneRow")]
    [TestCase("K;P;N;U|East;a;10;EUR|East;b;25;EUR|East Total;;35;EUR", 4, TestName = "SubtotalWithAUnit")]
    [TestCase("K;P;N|East;a;10|East;b;20|East (Total);;30|West;a;5|*** Total ***;;35", 4, TestName = "Decorated")]
    [TestCase("K;N|Total;35|a;10|b;25", 2, TestName = "GrandTotalFirst")]
    [TestCase("K;N|a;10|b;25|Total 2020;35", 4, TestName = "QualifiedTotal")]
    [TestCase("K;Unit;N|a;EUR;10|b;EUR;25|Total;EUR;35", 4, TestName = "TotalWithAUnit")]
    [TestCase("K;N|a;9,75 €|b;25,25 €|Summe;35,00 €", 4, TestName = "DecimalCommas")]
    [TestCase("K;P;N|2020-01-02;a;10|2020-01-02;b;25|2020-01-02 Total;;35", 4, TestName = "SubtotalOfADate")]
    public void KnowsATotalInAnyLayout(string table, int firstLine) => AssertTotals(table, firstLine);

    [Test]
    public void KnowsSubtotalsThatAreNoSums()
    {
        Write("t.csv.read.yaml", "totalsRow: skip");
        Assert.That(
            SumOf("K;N|East;10|East;20|East Average;15|West;5|West Average;5|Grand Average;11,67"), Is.EqualTo("35"));
    }

    [TestCase("K;P;N|Shell;a;10|Total;b;20|BP;a;5")]
    [TestCase("K;P;N|BP;a;5|Shell;a;10|Total;b;20")]
    [TestCase("Day;K;N|2020-01-01;Shell;10|2020-01-02;Total;10|2020-01-03;Total;15")]
    [TestCase("K;N|Acme;10|Total Wine;10|Totally Nuts;15")]
    [TestCase("K;N|Pepsi;10|Pepsi Max;10|Social Media;15")]
    [TestCase("K;P;N|x;Colgate;10|x;Colgate Total;10|y;Sum of Us;15")]
    [TestCase("K;N|a;10|b;10|c;15")]
    [TestCase("K;P;Remark;N|Shell;a;late;10|BP;a;;2|Esso;a;;3|Total;b;;20")]
    [TestCase("K;N;M;Q|a;10;1;7|b;10;0;8|Total Wine;15;1;9")]
    public void LeavesANameAlone(string table)
    {
        Assert.That(SumOf(table), Is.EqualTo("35"));
        Write("t.csv.read.yaml", "totalsRow: skip");
        Assert.That(SumOf(table), Is.EqualTo("35"));
        Assert.That(Warnings, Is.Empty);
    }

    [TestCase("K;N|Shell;10|Total;20|BP;5", 3, "15")]
    [TestCase("K;N|BP;20|Shell;10|Total;5", 4, "30")]
    [TestCase("K;N|a;7|b;10|Total 2020;18", 4, "17")]
    [TestCase("K;N|a;7,5|b;10|;17,5", 4, "17.5")]
    public void SaysWhatItDidWithADoubtfulRow(string table, int line, string withoutIt)
    {
        Assert.That(SumOf(table), Is.EqualTo("35"));
        Assert.That(WarningText(), Does.Contain($"t.csv ({line}): Lines that may be totals").And.Contain("totalsRow"));
        Warnings.Clear();
        Write("t.csv.read.yaml", "totalsRow: keep");
        Assert.That(SumOf(table), Is.EqualTo("35"));
        Assert.That(Warnings, Is.Empty);
        Write("t.csv.read.yaml", "totalsRow: skip");
        Assert.That(SumOf(table), Is.EqualTo(withoutIt));
        Assert.That(WarningText(), Does.Contain($"t.csv ({line}): Lines that are left out as totals"));
    }

    [Test]
    public void KeepsACustomerNamedTotalThatTheGrandTotalCounts() =>
        AssertTotals("K;N|Shell;10|Total;20|BP;5|Grand Total;35", firstLine: 5);

    [Test]
    public void WarnsWhereTheRowsDoNotAddUpToTheirTotal()
    {
        Write("t.csv.read.yaml", "totalsRow: skip");
        Assert.That(SumOf("Row Labels;N|East;30|a;10|b;20|West;5|a;5|Grand Total;35"), Is.EqualTo("70"));
        Assert.That(WarningText(), Does.Contain("t.csv (7): This total is left out, but the other rows do not add up"));
    }

    [Test]
    public void WarnsOfALastRowThatIsTheSumWhateverItsLabel()
    {
        const string Table = "K;N|a;10|b;20|c;5|All regions;35";
        Assert.That(SumOf(Table), Is.EqualTo("70"));
        Assert.That(WarningText(), Does.Contain("t.csv (5,2): The last value of column 'N' is the sum of those above"));
        Warnings.Clear();
        Write("t.csv.read.yaml", "totalsRow: keep");
        Assert.That(SumOf(Table), Is.EqualTo("70"));
        Assert.That(Warnings, Is.Empty);
    }

    [Test]
    public void FindsTheGrandTotalUnderManyOrdersOfACustomerNamedTotal()
    {
        string orders = string.Concat(Enumerable.Repeat("Shell;a;0,05|Total;a;0,125|", 200));
        AssertTotals($"K;P;N|{orders}Grand Total;;35", firstLine: 402);
    }

    private void AssertTotals(string table, int firstLine)
    {
        string path = Write("t.csv", table.Replace('|', '\n'));
        Assert.That(Refusal(path), Does.StartWith($"MDX5008 t.csv ({firstLine})").And.Contain("totalsRow: skip"));
        Write("t.csv.read.yaml", "totalsRow: skip");
        Assert.That(SumOf(table), Is.EqualTo("35"));
        Assert.That(Warnings, Is.Empty);
    }

    private string SumOf(string table)
    {
        CellSet cells = Load(Write("t.csv", table.Replace('|', '\n'))).Execute("SELECT [Measures].[N] ON 0 FROM [t]");
        return FormattableString.Invariant($"{cells.Values().Single()}");
    }
}
