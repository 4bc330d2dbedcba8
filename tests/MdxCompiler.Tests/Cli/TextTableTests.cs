using MdxCompiler.Cli.Output;
using MdxCompiler.Tests.Rendering;
using MdxCompiler.Tests.Support;
using Spectre.Console;

namespace MdxCompiler.Tests.Cli;

public class TextTableTests
{
    [Test]
    public void Cross_joins_make_bands_of_headings() => Assert.That(Results.Written(new TextTable(Demo.Engine.Execute(Results.CrossJoins)).WritePlain), Is.EqualTo("""
                                 2019  2019   2020  2020
        Products  Customers         N  T         N  T
        --------  ---------  --------  ----  -----  ----
        Food      USA        1,234.50  USA   -2.00  USA
                    CA       1,234.50  CA    -2.00  CA
        Drink     USA        1,234.50  USA   -2.00  USA
                    CA       1,234.50  CA    -2.00  CA

        """));

    [Test]
    public void A_table_wider_than_the_terminal_is_drawn_in_parts() => Assert.That(Drawn(Demo.Engine.Execute(Results.CrossJoins), width: 45), Is.EqualTo("""
        ╭──────────┬───────────┬──────────┬──────╮
        │          │           │     2019 │ 2019 │
        │ Products │ Customers │        N │ T    │
        ├──────────┼───────────┼──────────┼──────┤
        │ Food     │ USA       │ 1,234.50 │ USA  │
        │          │   CA      │ 1,234.50 │ CA   │
        │ Drink    │ USA       │ 1,234.50 │ USA  │
        │          │   CA      │ 1,234.50 │ CA   │
        ╰──────────┴───────────┴──────────┴──────╯
        ╭──────────┬───────────┬───────┬──────╮
        │          │           │  2020 │ 2020 │
        │ Products │ Customers │     N │ T    │
        ├──────────┼───────────┼───────┼──────┤
        │ Food     │ USA       │ -2.00 │ USA  │
        │          │   CA      │ -2.00 │ CA   │
        │ Drink    │ USA       │ -2.00 │ USA  │
        │          │   CA      │ -2.00 │ CA   │
        ╰──────────┴───────────┴───────┴──────╯

        """));

    [Test]
    public void Control_characters_and_markup_are_shown_and_not_obeyed()
    {
        CellSet cells = Results.OneCell(Results.Literal("a\n\u202Eb"), name: "\e[2J[red]");
        Assert.That(Results.Written(new TextTable(cells).WritePlain), Is.EqualTo("\\u001B[2J[red]\n--------------\na\\n\\u202Eb\n"));
        Assert.That(Drawn(cells, width: 80), Does.Contain(@"│ \u001B[2J[red] │"));
    }

    [Test]
    public void Wide_characters_take_two_places() =>
        Assert.That(Results.Written(new TextTable(Results.OneCell("7", name: "東京")).WritePlain), Is.EqualTo("東京\n----\n   7\n"));

    private static string Drawn(CellSet cells, int width) => Results.Written(output =>
    {
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(output),
            Ansi = AnsiSupport.No,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        (console.Profile.Width, console.Profile.Capabilities.Unicode) = (width, true);
        new TextTable(cells).Draw(console);
    }).ReplaceLineEndings("\n");
}
