namespace MdxCompiler.Tests.Sources;

internal sealed class NoteTests : FolderFixture
{
    private const string Table = "K,P,N\nEast,a,10\nWest,b,20\n";

    [TestCase("Source: our own count")]
    [TestCase("Source: our own count,,")]
    [TestCase("Source: our own count, 2020")]
    [TestCase("Source: a, b, c, and d")]
    [TestCase("Quelle:,Statistisches Amt,")]
    [TestCase("* provisional,,\nrevised,,")]
    [TestCase("(2 rows)")]
    [TestCase("```")]
    [TestCase(",,\nConfidential,,")]
    [TestCase("Figures may not add up,,\n\n1) rounded,,")]
    public void LeavesOutANoteUnderTheTable(string note)
    {
        Assert.That(Rows(Table + note), Is.EqualTo("East=1 West=1"));
        Assert.That(WarningText(), Does.Contain("taken for notes, and left out").And.Contain("notes: keep"));
    }

    [Test]
    public void LeavesOutANoteUnderTwoColumnsAndATotal()
    {
        Write("t.csv.read.yaml", "{ totalsRow: skip, notes: skip }");
        Assert.That(Rows("K,N\na,1\nb,2\nTotal,3\nSource: survey 7,\n"), Is.EqualTo("a=1 b=1"));
        Assert.That(Warnings, Is.Empty);
    }

    [Test]
    public void KeepsANoteWhenToldTo()
    {
        Write("t.csv.read.yaml", "notes: keep");
        Assert.That(Rows(Table + "Re: login,,"), Is.EqualTo("East=1 Re: login=1 West=1"));
        Assert.That(Warnings, Is.Empty);
    }

    [TestCase("K,N\na,1\nIsle of Man,\n", "a=1 Isle of Man=1")]
    [TestCase("K,N\na,1\n\nb,2\n", "a=1 b=1")]
    [TestCase("K,P,Q,N\na,x,y,1\nRe: login,x,,\n", "a=1 Re: login=1")]
    [TestCase("K,P,N\na,x,1\n* Star,,2\n", "* Star=1 a=1")]
    public void KeepsARowThatOnlyLacksValues(string text, string expected)
    {
        Assert.That(Rows(text), Is.EqualTo(expected));
        Assert.That(Warnings, Is.Empty);
    }

    [Test]
    public void TakesNoRowsUnderASectionHeadingForNotes()
    {
        Assert.That(Rows("K,N,P,Q\na,1,x,y\n\nSouth,,,\nb,2,,\nc,3,,\n"), Is.EqualTo("a=1 b=1 c=1 South=1"));
        Assert.That(WarningText(), Does.Contain("t.csv (4): Lines with one text"));
    }

    [TestCase("Note: revised,,\nNorth,c,5", "East=1 North=1 Note: revised=1 West=1", "East=1 North=1 West=1")]
    [TestCase("North,,", "East=1 North=1 West=1", "East=1 West=1")]
    public void SaysThatALoneTextIsCountedAsARow(string rest, string kept, string skipped)
    {
        Assert.That(Rows(Table + rest), Is.EqualTo(kept));
        Assert.That(WarningText(), Does.Contain("t.csv (4): Lines with one text").And.Contain("notes: skip"));
        Write("t.csv.read.yaml", "notes: skip");
        Assert.That(Rows(Table + rest), Is.EqualTo(skipped));
    }

    private string Rows(string text) => Report(Load(Write("t.csv", text)), "[K].Children", "[Measures].[Fact Count]");
}
