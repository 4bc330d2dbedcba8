using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using MdxCompiler.Rendering;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Rendering;

/// <summary>The JSON is held to what a plain writer makes of a result's public members.</summary>
public class JsonTests
{
    private const string Kinds = """
        WITH MEMBER [Measures].[Date] AS DateSerial(2020, 2, 29), FORMAT_STRING = 'ddd "<&>" d mmm'
          MEMBER [Measures].[Moment] AS Now()
          MEMBER [Measures].[Text] AS 'ē"\<' || Chr(1) || Chr(10) || '😀', FORMAT_STRING = '|>|style=red'
          MEMBER [Measures].[Half] AS Left('😀', 1)
          MEMBER [Measures].[Truth] AS 1 > 0
          MEMBER [Measures].[Failed] AS [Time].CurrentMember.Properties([Time].CurrentMember.Name)
          MEMBER [Measures].[Infinite] AS -1 / 0
          MEMBER [Measures].[None] AS NULL, FORMAT_STRING = '0;0;0;"–"\"'
          MEMBER [Measures].[Tiny ]]"] AS [Measures].[Profit] / 1e12, FORMAT_STRING = '0.00E+00 €'
        SELECT [Measures].AllMembers ON 0, [Time].[Year].Members ON 1 FROM [Sales]
        """;

    private const string Formats = """
        WITH MEMBER [Time].[Low] AS [Time].[2019], FORMAT_STRING = '0.0"t"', SOLVE_ORDER = -5
          MEMBER [Time].[High] AS [Time].[2020], FORMAT_STRING = '0.0"T"', SOLVE_ORDER = 5
          MEMBER [Products].[Level] AS [Products].[Food], FORMAT_STRING = '0.0"P"', SOLVE_ORDER = 5
          MEMBER [Channel].[Page] AS [Channel].[Store], FORMAT_STRING = '0.0"C"', SOLVE_ORDER = 1
          MEMBER [Measures].[Signed] AS [Measures].[Profit], FORMAT_STRING = IIf([Measures].[Profit] > 9000, '0"+"', '0.0')
          SET [Times] AS {[Time].[Low], [Time].[2019], [Time].[High], [Time].[2020]}
          SET [Goods] AS {[Products].[Food], [Products].[Level], [Products].[Drink]}
          SET [Stored] AS {[Measures].[Unit Sales], [Measures].[Store Sales]}

        """;

    private const int Items = 40_000;

    private static readonly string[] Queries =
    [
        Kinds,
        Results.CrossJoins,
        "SELECT FROM [Sales]",
        "SELECT {} ON 0, [Time].[Year].Members ON 1 FROM [Sales]",
        "SELECT [Time].[Year].Members ON 0, {} ON 1 FROM [Sales]",
        "SELECT NON EMPTY [Time].[Day].Members ON 0, NON EMPTY [Customers].[Name].Members.Item(3) * [Products].Members ON 1 FROM [Sales]",
        Formats + "SELECT [Stored] * [Times] ON 0, [Goods] ON 1 FROM [Sales]",
        Formats + "SELECT [Times] ON 0, [Goods] * [Stored] ON 1 FROM [Sales] WHERE [Channel].[Page]",
        Formats + "SELECT [Goods] ON 0, [Stored] ON 1, [Times] ON 2 FROM [Sales]",
        Formats + "SELECT {[Measures].[Signed], [Stored]} ON 0, [Times] * [Goods] ON 1 FROM [Sales]",
    ];

    private static readonly JsonWriterOptions Relaxed = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    // More members than a hierarchy remembers the names of, and some names that are too long for that.
    private static readonly Lazy<MdxEngine> Large = new(() => new MdxEngine(
    [
        new CubeBuilder("Large")
            .AddDimension("Item", [new LevelSpec("Group"), new LevelSpec("Number")])
            .AddMeasure(new MeasureSpec("Amount") { Format = "#,##0.00 €" })
            .BuildFromArrays(new Dictionary<string, Array>
            {
                ["Group"] = Column(row => (row % 4) switch { 0 => "Cēsis]", 1 => "\"東京\" 😀", 2 => new string('x', 300), _ => "a" }),
                ["Number"] = Column(row => row),
                ["Amount"] = Column(row => row * 1.37),
            }),
    ]));

    [Test]
    public void Any_result_is_written_as_a_plain_writer_would([Range(0, 9)] int query)
    {
        CellSet cells = Demo.Engine.Execute(Queries[query]);

        foreach (JsonWriterOptions options in new[] { default, Relaxed, new() { Indented = true } })
        {
            Assert.That(Json(cells, options, JsonResults.WriteProperties), Is.EqualTo(Json(cells, options, WritePlainly)));
        }
    }

    [Test]
    public void Separators_and_signs_of_the_culture_are_escaped_too()
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        culture.NumberFormat.NumberGroupSeparator = "\u00A0";
        culture.NumberFormat.NumberDecimalSeparator = "\"";
        CellSet cells = Demo.Engine.Execute(Results.CrossJoins, new QueryOptions { Culture = culture });

        Assert.That(Json(cells, Relaxed, JsonResults.WriteProperties), Does.Contain("""["1\u00A0234\"50","""));
    }

    [Test]
    public void Names_are_right_before_and_after_they_are_remembered()
    {
        CellSet cells = Large.Value.Execute("SELECT {} ON 0, Order([Item].Members, [Measures].[Amount], BDESC) ON 1 FROM [Large]");
        string expected = Json(cells, Relaxed, WritePlainly);

        Assert.That(Json(cells, Relaxed, JsonResults.WriteProperties), Is.EqualTo(expected));
        Assert.That(Json(cells, Relaxed, JsonResults.WriteProperties), Is.EqualTo(expected));
    }

    [Test]
    public void Neither_json_nor_csv_allocates_for_each_cell([Values] bool isCsv)
    {
        CellSet cells = Large.Value.Execute("""
            WITH MEMBER [Measures].[Day] AS DateAdd('d', [Measures].[Amount], CDate('2000-01-01')), FORMAT_STRING = 'Long Date'
              MEMBER [Measures].[Time] AS [Measures].[Amount], FORMAT_STRING = '##d ##h ##m'
              MEMBER [Measures].[Code] AS [Measures].[Amount], FORMAT_STRING = '000-000'
            SELECT [Measures].AllMembers ON 0, Tail([Item].Members, 5000) ON 1 FROM [Large]
            """);
        var output = new ArrayBufferWriter<byte>(1 << 22);
        Write();

        long before = GC.GetAllocatedBytesForCurrentThread();
        Write();

        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(4 * cells.CellCount));

        void Write()
        {
            output.ResetWrittenCount();
            if (isCsv)
            {
                CsvResults.WriteUtf8(output, cells);
                return;
            }

            using var json = new Utf8JsonWriter(output);
            json.WriteStartObject();
            JsonResults.WriteProperties(json, cells);
        }
    }

    private static T[] Column<T>(Func<int, T> valueOf) => [.. Enumerable.Range(0, Items).Select(valueOf)];

    private static string Json(CellSet cells, JsonWriterOptions options, Action<Utf8JsonWriter, CellSet> writeProperties)
    {
        var output = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(output, options))
        {
            json.WriteStartObject();
            writeProperties(json, cells);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(output.WrittenSpan);
    }

    private static void WritePlainly(Utf8JsonWriter json, CellSet cells)
    {
        Cell[] all = [.. Enumerable.Range(0, cells.CellCount).Select(cells.GetCell)];
        json.WritePropertyName("axes");
        WriteEach(cells.Axes, axis => WriteEach(axis, tuple => WriteEach(tuple, member => json.WriteStringValue(member.UniqueName))));
        json.WritePropertyName("values");
        WriteEach(all, cell => JsonResults.WriteValue(json, cell.Value));
        json.WritePropertyName("formatted");
        WriteEach(all, cell => json.WriteStringValue(cell.FormattedValue));
        if (cells.Warnings.Count > 0)
        {
            json.WritePropertyName("warnings");
            WriteEach(cells.Warnings, warning => json.WriteStringValue(warning.ToString()));
        }

        void WriteEach<T>(IEnumerable<T> items, Action<T> write)
        {
            json.WriteStartArray();
            items.ToList().ForEach(write);
            json.WriteEndArray();
        }
    }
}
