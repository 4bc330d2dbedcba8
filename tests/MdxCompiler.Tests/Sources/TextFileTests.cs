using System.Text;
using MdxCompiler.Sources;

namespace MdxCompiler.Tests.Sources;

internal sealed class TextFileTests : FolderFixture
{
    private const string Clean = "Date,City,Amount\n2020-01-02,São Paulo,1234.5\n2020-03-25,Köln,-20.25\n";

    private const string Model = """
        cubes:
          - name: C
            source: t.csv
            dimensions: [{ name: Time, date: Date }, City]
            measures: [Amount]
        """;

    [TestCase(Clean, TestName = "Clean")]
    [TestCase("Date,City,Amount\r\n2020-01-02,São Paulo,1234.5\r2020-03-25,Köln,-20.25", TestName = "MixedLineEnds")]
    [TestCase("Date;City;Amount\n02.01.2020;São Paulo;1234,5\n25.03.2020;Köln;-20,25\n", TestName = "SemicolonsAndDecimalCommas")]
    [TestCase("Date\tCity\tAmount\n2020/1/2\tSão Paulo\t1 234,50 €\n2020/3/25\tKöln\t−20,25 €\n", TestName = "TabsAndEuros")]
    [TestCase("sep=:\nDate:City:Amount\n2020-01-02:São Paulo:1234.5\n2020-03-25:Köln:-20.25\n", TestName = "SepLine")]
    [TestCase("Date,City,Amount\n1/2/2020 9:30 PM,São Paulo,\"$1,234.50\"\n3/25/2020,Köln,($20.25)\n", TestName = "American")]
    [TestCase("Date|City|Amount\n02/01/20|São Paulo|1.234,5\n25/03/20|Köln|20,25-\n", TestName = "DayFirstAndTrailingMinus")]
    [TestCase("Date,City,Amount\n2-Jan-2020,São Paulo,1.2345E3\n\"Wednesday, March 25, 2020\",Köln,-20.25\n", TestName = "MonthNames")]
    [TestCase("Date,City,Amount\n2020-01-02T23:00:00-05:00,São Paulo,1234.5\n2020-03-25T00:00:00.000Z,Köln,-20.25\n", TestName = "TimeZones")]
    [TestCase("Date,City,Amount\n43832,São Paulo,1234.5\n43915.5,Köln,-20.25\n", TestName = "ExcelDayNumbers")]
    [TestCase(" DATE , city ,AMOUNT\n2020-01-02, \"São\u00A0Paulo\" , 1234.5\n2020-03-25,Ko\u0308ln ,-20.25\n", TestName = "CaseAndSpaces")]
    [TestCase("\nDate,City,Amount,\n\n2020-01-02,São Paulo,1234.5,\n,,,\n  \n2020-03-25,Köln,-20.25,\n\n", TestName = "BlankRowsAndColumns")]
    [TestCase("Sales report,,\nPrinted,today\n\n" + Clean, TestName = "Title")]
    [TestCase("Date,City,Amount\n2020-01-02,São Paulo,1234.5\nDate,City,Amount\n2020-03-25,Köln,-20.25\n", TestName = "JoinedFiles")]
    public void GivesTheCleanCube(string text)
    {
        Write("t.csv", text);
        AssertClean();
    }

    [Test]
    public void DecodesWhatPeopleSave([Values("utf-8", "utf-16", "utf-16BE", "utf-32", "iso-8859-1")] string encoding)
    {
        Write("t.csv", Clean, Encoding.GetEncoding(encoding));
        AssertClean();
        Assert.That(WarningText().Contains("t.csv (2): This line is not UTF-8", StringComparison.Ordinal), Is.EqualTo(encoding == "iso-8859-1"));
    }

    [Test]
    public void DecodesUtf16WithoutItsMark()
    {
        Write("t.csv", Clean, new UnicodeEncoding(bigEndian: false, byteOrderMark: false));
        AssertClean();
    }

    [Test]
    public void AsksForAnotherCodePage()
    {
        string path = Write("t.csv", "City,N\nМосква,1\n", CodePagesEncodingProvider.Instance.GetEncoding(1251));
        Assert.That(Refusal(path), Does.StartWith("MDX5008 t.csv (2)").And.Contain("encoding:"));
        Write("t.csv.read.yaml", "encoding: windows-1251");
        Assert.That(Report(Load(path), "[City].Children"), Is.EqualTo("Москва=1"));
    }

    [TestCase("Date,N\n01/02/2020,1\n03/04/2020,2\n", "(2,1)", "dateOrder: dmy", "[Time].[Month].Members", "Feb 2020=1 Apr 2020=2")]
    [TestCase("Date,N\n01/02/2020,1\n03/04/2020,2\n", "(2,1)", "dateOrder: mdy", "[Time].[Month].Members", "Jan 2020=1 Mar 2020=2")]
    [TestCase("K;N\na;7\nb;1.234\n", "(3,2)", "decimal: comma", "[K].Children", "a=7 b=1234")]
    [TestCase("K;N\na;7\nb;1.234\n", "(3,2)", "decimal: point", "[K].Children", "a=7 b=1.234")]
    [TestCase("K,N\na,7\nTotal,7\n", "(3)", "totalsRow: skip", "[K].Children", "a=7")]
    [TestCase("K,N\na,7\nTotal,7\n", "(3)", "keep", "[K].Children", "a=7 Total=7")]
    [TestCase("K,1\na,7\n", "(1)", "headerLine: 1", "[K].Children", "a=7")]
    public void NamesTheSettingThatSettlesADoubt(string text, string place, string setting, string rows, string expected)
    {
        string path = Write("t.csv", text);
        Assert.That(Refusal(path), Does.StartWith($"MDX5008 t.csv {place}").And.Contain(setting).And.Contain("t.csv.read.yaml"));
        Write("t.csv.read.yaml", setting == "keep" ? "totalsRow: keep" : setting);
        Assert.That(Report(Load(path), rows), Is.EqualTo(expected));
    }

    [Test]
    public void TakesSettingsFromTheModel()
    {
        Write("t.csv", "Date,City,Amount\n01/02/2020,a,1\n");
        Assert.That(Report(Load(Write("m.yaml", Model + "\n    read: { dateOrder: dmy }")), "[Time].[Month].Members"), Is.EqualTo("Feb 2020=1"));
    }

    [TestCase("Date,Due,N\n01/02/2020,01/31/2020,1\n", "[Time].[Month].Members", "Jan 2020=1")]
    [TestCase("K;N;M\na;1.234;0,5\n", "[K].Children", "a=1234/0.5")]
    [TestCase("K,N\na,1.234\n", "[K].Children", "a=1.234")]
    public void SettlesADoubtFromTheRestOfTheFile(string text, string rows, string expected)
    {
        Assert.That(Report(Load(Write("t.csv", text)), rows), Is.EqualTo(expected));
        Assert.That(WarningText(), Does.Not.Contain("read.yaml"));
    }

    [TestCase("Zip,N\n\"1,2\",0.5\n3,2\n", "1,2=0.5 3=2")]
    [TestCase("Zip,N\n00501,1\n10001,2\n", "00501=1 10001=2")]
    [TestCase("Zip,N\n\"=\"\"00501\"\"\",1\n", "00501=1")]
    [TestCase("Zip,N\n\"a,\"\"b\"\"\r\nc\",1\nNA,2\n,3\n", "(none)=3 a,\"b\"\nc=1 NA=2")]
    public void KeepsCodesAndTexts(string text, string expected) => Assert.That(Report(Load(Write("t.csv", text)), "[Zip].Children"), Is.EqualTo(expected));

    [TestCase("K,Comment,N\na,\"x;u1;Steps:\none\",1\nb,\"x;u2;See:\n1; 2; 3\na; b; c\",2\n")]
    [TestCase("K;Comment;N\na;\"1,2,3\n4,5,6\n7,8,9\n\"\"a\"\",b,c\";1\nb;\"x,y,z\";2\n")]
    [TestCase("K\tComment\tN\r\na\t\"|a|b|\r\n|c|d|\r\n|e|f|\r\n|g|h|\r\n\"\t1\r\nb\t5\" pipe\t2\r\n")]
    [TestCase("\"K\";\"Street, no, floor\";\"N\"\n\"a\";\"x, 1, 2\";1\n\"b\";\"y, 1, 2\";2\n")]
    public void JudgesTheDelimiterOutsideQuotes(string text) =>
        Assert.That(Report(Load(Write("t.csv", text)), "[K].Children"), Is.EqualTo("a=1 b=2"));

    [Test]
    public void JudgesTheDelimiterWhereTheSampleEndsInsideQuotes()
    {
        string log = string.Concat(Enumerable.Repeat("x;y;z\n", 10_000));
        Assert.That(Report(Load(Write("t.csv", $"K,Log,N\na,\"{log}\",1\n")), "[K].Children"), Is.EqualTo("a=1"));
    }

    [Test]
    public void NumbersTheColumnsThatRepeatAHeading()
    {
        MdxEngine engine = Load(Write("t.csv", "Labels,Labels,Labels 2,Labels,N,N\na,b,c,d,1,2\n"));
        string[] dimensions = ["Labels", "Labels 3", "Labels 2", "Labels 4"];
        Assert.That(
            dimensions.Select(name => Report(engine, $"[{name}].Children")),
            Is.EqualTo(["a=1/2", "b=1/2", "c=1/2", "d=1/2"]));
    }

    [Test]
    public void SaysThatARepeatedHeadingStandsForItsFirstColumn()
    {
        Write("t.csv", "Date,City,City,Amount,Note,Note\n2020-01-01,a,b,1,x,y\n");
        Assert.That(Report(Load(Write("m.yaml", Model)), "[City].Children"), Is.EqualTo("a=1"));
        Assert.That(WarningText(), Does.EndWith(
            "t.csv (1,2): 2 columns are headed 'City'. That name stands for the first; the other is 'City 2'."));
    }

    [TestCase("-337,49", "50,5", "a=-337.49/0.5 b=50.5/2")]
    [TestCase("337,49", "50,25", "a=337.49/0.5 b=50.25/2")]
    public void ReadsAmountsWithDecimalCommasBesidePoints(string first, string second, string expected)
    {
        string path = Write("t.csv", $"K,N,M\na,\"{first}\",0.5\nb,\"{second}\",2\n");
        Assert.That(Report(Load(path), "[K].Children"), Is.EqualTo(expected));
    }

    [Test]
    public void SaysThatDecimalCommasWereTakenForLists()
    {
        Assert.That(ShownMeasures(Load(Write("t.csv", "K,N\n\"1,2\",0.5\n"))), Is.EqualTo("N"));
        Assert.That(WarningText(), Does.Contain("Column 'K' is a dimension").And.Contain("decimal: comma"));
    }

    [Test]
    public void SaysThatATableHasNoRows()
    {
        Load(Write("t.csv", "K,N\n"));
        Assert.That(WarningText(), Does.EndWith("t.csv (1): The table has a header and no rows."));
    }

    [Test]
    public void KeepsVersionsApart()
    {
        Write("t.csv", "Date,City,Amount\n2020-01-01,1.1,1\n2020-01-01,1.10,2\n");
        Assert.That(Report(Load(Write("m.yaml", Model)), "[City].Children"), Is.EqualTo("1.1=1 1.10=2"));
    }

    [TestCase("2020-01-01,\"two\nlines\",1\n2020-01-01,b,12x", "MDX5003 t.csv (4,3): Column 'Amount' holds '12x', which is not a number.")]
    [TestCase("2020-01-01,a,1\n2020-02-30,b,2", "MDX5003 t.csv (3,1): Column 'Date' holds '2020-02-30', which is not a date.")]
    [TestCase("13/01/2020,a,1\n01/14/2020,b,2", "MDX5003 t.csv (3,1): Column 'Date' holds '01/14/2020', which is not a date written as the rest")]
    [TestCase("2020-01-01,a,$1\n2020-01-01,b,€2", "MDX5003 t.csv (3,3): Column 'Amount' holds '€2', which is not in the currency")]
    [TestCase("2020-01-01,a,1\n2020-01-02,a,1\n0202-01-01,b,2", "MDX5004 t.csv (4,1)")]
    [TestCase("2020-01-01,a,1\n2020-01-01,a,b,2", "MDX5009 t.csv (3,4): This line has 4 values")]
    [TestCase("2020-01-01,a,1\n2020-01-01,\"b,2\n2020-01-01,c,3", "MDX5009 t.csv (3,2): The quote that opens this value is never closed.")]
    [TestCase("2020-01-01,a,1\n2020-01-01,a,1\n2020-0", "MDX5009 t.csv (4): This line has one value")]
    public void SaysWhereAValueIsBad(string rows, string message)
    {
        Write("t.csv", $"Date,City,Amount\n{rows}\n");
        Assert.That(Refusal(Write("m.yaml", Model)), Does.StartWith(message));
    }

    [Test]
    public void OneSlipDoesNotTurnAMeasureIntoADimension()
    {
        string path = Write("t.csv", "K,N\na,1\na,2\na,3\nb,4o\n");
        Assert.That(Refusal(path), Does.StartWith("MDX5003 t.csv (5,2)").And.Contain("text: [N]"));
        Write("t.csv.read.yaml", "text: [N]");
        Assert.That(Report(Load(path), "[N].Children", "[Measures].[Fact Count]"), Is.EqualTo("1=1 2=1 3=1 4o=1"));
    }

    [TestCase("2020-01-01,a,1\n2020-01-01,a,n/a", "t.csv (3,3): 'n/a' in column 'Amount' is read as no value.")]
    [TestCase("2020-01-01,a,1\n2020-01-01,a", "t.csv (3): Lines with fewer values")]
    [TestCase("2020-01-01,a,1\n,a,", "1 facts have no date in 'Date'")]
    [TestCase("2020-01-01,a,1\n2020-01-01,A,", "holds both 'a' and 'A'")]
    public void KeepsADoubtfulRowAndSaysSo(string rows, string warning)
    {
        Write("t.csv", $"Date,City,Amount\n{rows}\n");
        Assert.That(Report(Load(Write("m.yaml", Model)), "{[City].DefaultMember}", "{[Measures].[Amount], [Measures].[Fact Count]}"), Is.EqualTo("All Citys=1/2"));
        Assert.That(WarningText(), Does.Contain(warning));
    }

    [Test]
    public async Task InitWritesTheModelThatTheBareFileHas()
    {
        string path = Write("my data.csv", "Day,Time,\"a: [b], #c\",null,Fact Count,N\n2020-01-02,noon,x,true,5,0.1\n2020-01-03,noon,y,false,6,0.2\n");
        Directory.CreateDirectory(PathOf("elsewhere"));
        foreach (string model in new[] { path, Write("elsewhere/m.yaml", await ModelFile.InferAsync(path)) })
        {
            MdxEngine engine = Load(model);
            Assert.That(string.Join('|', engine.Cubes[0].Dimensions.Select(dimension => dimension.Name)), Is.EqualTo("Measures|Time|Time 2|a: [b], #c|null"));
            Assert.That(Report(engine, "[Time].[Year].Members", cube: "my data"), Is.EqualTo("2020=11/0.3"));
        }
    }

    [Test]
    public void ReportsProgressAndStopsWhenCancelled()
    {
        string path = Write("t.csv", "K,N\n" + string.Concat(Enumerable.Repeat("a,1\n", 100_000)));
        using var stop = new CancellationTokenSource();
        var progress = new CancellingProgress(stop);
        Assert.CatchAsync<OperationCanceledException>(() => ModelFile.ReadCubesAsync(path, new LoadOptions { Progress = progress }, stop.Token));
        Assert.That(progress.Reports, Has.One.Items.And.All.Property(nameof(LoadProgress.Table)).EqualTo("t.csv"));
    }

    private void AssertClean()
    {
        foreach (string model in new[] { PathOf("t.csv"), Write("m.yaml", Model) })
        {
            MdxEngine engine = Load(model);
            Assert.That(Report(engine, "[City].Children"), Is.EqualTo("Köln=-20.25 São Paulo=1234.5"));
            Assert.That(Report(engine, "[Time].[Day].Members"), Is.EqualTo("Jan 02 2020=1234.5 Mar 25 2020=-20.25"));
        }
    }

    private sealed class CancellingProgress(CancellationTokenSource stop) : IProgress<LoadProgress>
    {
        public List<LoadProgress> Reports { get; } = [];

        public void Report(LoadProgress value)
        {
            Reports.Add(value);
            stop.Cancel();
        }
    }
}
