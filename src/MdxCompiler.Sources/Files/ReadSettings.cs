using System.Text;

namespace MdxCompiler.Sources.Files;

internal enum DecimalMark
{
    Point,
    Comma,
}

internal enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}

/// <summary>What becomes of the lines that look like totals, or like notes.</summary>
internal enum LineHandling
{
    Skip,
    Keep,
}

/// <summary>
/// What a user has settled about a text file or workbook. All that is null is worked out from the file.
/// </summary>
internal sealed record ReadSettings
{
    /// <summary>Added to a data file's name, this names the file of its settings.</summary>
    public const string FileSuffix = ".read.yaml";

    public Encoding? Encoding { get; init; }

    public char? Delimiter { get; init; }

    public string? Sheet { get; init; }

    public int? HeaderLine { get; init; }

    public DecimalMark? Decimal { get; init; }

    public DateOrder? DateOrder { get; init; }

    public LineHandling? TotalsRow { get; init; }

    public LineHandling? Notes { get; init; }

    /// <summary>The columns that are text whatever they look like.</summary>
    public ImmutableArray<string> Text { get; init; } = [];

    /// <summary>A sentence for a message, on where a setting goes.</summary>
    public static string Advice(string path, string setting) =>
        $" Write {setting} under 'read:' in the cube of a YAML model"
        + " or, for a bare file or a Mondrian schema,"
        + $" in a file '{Path.GetFileName(path)}{FileSuffix}' beside the data.";
}
