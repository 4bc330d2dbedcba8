using System.Globalization;
using MdxCompiler.Sources.Files;

namespace MdxCompiler.Tests.Sources;

internal sealed class MonthNameTests : FolderFixture
{
    [Test]
    public void ReadsEveryMonthAsTheSystemWritesIt(
        [Values(
            "de-DE", "de-AT", "fr-FR", "es-ES", "it-IT", "pt-PT", "pt-BR", "nl-NL", "sv-SE", "da-DK", "nb-NO", "fi-FI",
            "pl-PL", "cs-CZ", "hu-HU", "ro-RO", "lv-LV", "ru-RU", "uk-UA", "el-GR", "tr-TR", "en-GB")] string language,
        [Values("d MMMM yyyy", "dd'/'MMM'/'yy HH':'mm")] string format)
    {
        var culture = CultureInfo.GetCultureInfo(language);
        DateTime[] dates = [.. Enumerable.Range(1, 12).Select(month => new DateTime(2021, month, 14))];
        string[] texts = [.. dates.Select(date => date.ToString(format, culture))];
        IEnumerable<DateTime?> read = texts.Select(text => DateText.Parse(text, DateOrder.Dmy));
        Assert.That(read, Is.EqualTo(dates), string.Join(", ", texts));
    }

    [TestCase("14/ene/22 9:10 p. m.", "2022-01-14 21:10")]
    [TestCase("viernes, 14 de enero de 2022", "2022-01-14")]
    [TestCase("Montag, 14. März 2022", "2022-03-14")]
    [TestCase("14-Mrz-22", "2022-03-14")]
    [TestCase("mardi 1er février 2022", "2022-02-01")]
    [TestCase("14 AOUT 2022", "2022-08-14")]
    [TestCase("14 мая 2022 г.", "2022-05-14")]
    [TestCase("2022. január 14.", "2022-01-14")]
    [TestCase("Mar 14 2022", "2022-03-14")]
    [TestCase("14 jui 2022", null)]
    [TestCase("Sprint 3 May 2021", null)]
    [TestCase("12 boxes 20", null)]
    public void ReadsADateAsPeopleWriteIt(string text, DateTime? date) =>
        Assert.That(DateText.Parse(text, DateOrder.Dmy), Is.EqualTo(date));

    [Test]
    public void ReadsMonthsUnderADateKey()
    {
        Write("t.csv", "Mois;N\njanv. 2020;1\ndécembre 2020;2\n");
        string model = Write(
            "m.yaml", "cubes: [{ name: C, source: t.csv, dimensions: [{ name: Time, date: Mois }], measures: [N] }]");
        Assert.That(Report(Load(model), "[Time].[Month].Members"), Is.EqualTo("Jan 2020=1 Dec 2020=2"));
    }

    [Test]
    public void MakesTimeOfSpanishDatesAndKeepsTheirDimension()
    {
        MdxEngine engine =
            Load(Write("t.csv", "Creada,N\n04/ago/21 11:30 PM,2\n09/dic/21 9:10 AM,3\n14/ene/22 9:10 AM,4\n"));
        Assert.That(Report(engine, "[Time].[Year].Members"), Is.EqualTo("2021=5 2022=4"));
        Assert.That(Report(engine, "{[Creada].DefaultMember}"), Is.EqualTo("All Creadas=9"));
    }
}
