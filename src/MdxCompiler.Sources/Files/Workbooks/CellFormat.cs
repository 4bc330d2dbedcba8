using System.Globalization;
using System.Text.RegularExpressions;

namespace MdxCompiler.Sources.Files.Workbooks;

/// <summary>
/// What a cell's number stands for. Excel stores a date as a count of days, and only the format tells.
/// </summary>
internal sealed partial record CellFormat(CellFormat.Meaning Kind, string Digits = "")
{
    // From 1900 to 1904, with the 29 February 1900 that Excel believes in.
    private const int DaysTo1904 = 1462;
    private const int FalseLeapDay = 60;
    private const int DaysTo10000 = 2_958_466;

    // A larger number under a format of hours is a date with its time, and not 27 years of hours.
    private const int LongestTime = 10_000;

    public enum Meaning
    {
        Number,

        /// <summary>A whole number that is shown with leading zeros.</summary>
        Code,
        Date,
        Time,
    }

    public static CellFormat General { get; } = new(Meaning.Number);

    public bool IsNumber => Kind is Meaning.Number or Meaning.Code;

    /// <param name="id">The format's number, which says all for a built-in one.</param>
    /// <param name="code">The format's text, if the workbook has one.</param>
    public static CellFormat Of(int id, string? code) => code is null ? BuiltIn(id) : Parse(code);

    public static string TextOf(DateTime date) =>
        date.ToString("yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture);

    /// <summary>The number that a workbook stores for a date.</summary>
    public static double DaysOf(DateTime date, bool startsIn1904)
    {
        double days = date.ToOADate();
        return startsIn1904 ? days - DaysTo1904 : days < FalseLeapDay + 1 ? days - 1 : days;
    }

    public string TextOf(double number, bool startsIn1904)
    {
        if (Kind is Meaning.Date or Meaning.Time && number is >= 0 and < DaysTo10000 - DaysTo1904)
        {
            return number < (Kind == Meaning.Date ? 1 : LongestTime)
                ? TimeSpan.FromMilliseconds(Math.Round(number * TimeSpan.MillisecondsPerDay)).ToString()
                : TextOf(DateTime.FromOADate(number + (startsIn1904 ? DaysTo1904 : number < FalseLeapDay ? 1 : 0)));
        }

        // Excel keeps 15 digits; more are the noise of binary arithmetic.
        string format = Kind == Meaning.Code && double.IsInteger(number) ? Digits : "G15";
        return number.ToString(format, CultureInfo.InvariantCulture);
    }

    // ECMA-376, part 1, 18.8.30. Those from 27 up are East Asian and Thai; 34, 35, 55 and 56 are dates in some of
    // those.
    private static CellFormat BuiltIn(int id) => id switch
    {
        (>= 18 and <= 21) or (>= 32 and <= 35) or (>= 45 and <= 47) or 55 or 56 or 75 or 76 or (>= 78 and <= 80) =>
            new(Meaning.Time),
        (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 50 and <= 58) or (>= 71 and <= 81) => new(Meaning.Date),
        _ => General,
    };

    private static CellFormat Parse(string code)
    {
        if (code.Length > 1 && !code.AsSpan().ContainsAnyExcept('0'))
        {
            return new(Meaning.Code, code);
        }

        ReadOnlySpan<char> symbols = Decoration().Replace(code, "").Split(';')[0].ToLowerInvariant();
        return symbols.ContainsAny("0#?") ? General
            : symbols.ContainsAny('y', 'd') ? new(Meaning.Date)
            : symbols.ContainsAny('h', 's') || symbols.Contains("[m", StringComparison.Ordinal) ? new(Meaning.Time)
            : symbols.Contains('m') ? new(Meaning.Date)
            : General;
    }

    // Literal text, padding, colours, conditions, locales and the decimals of seconds; but not elapsed time, as in [h].
    [GeneratedRegex("""
        "[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|(?<=s\]?)\.0+|general|standard
        """, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Decoration();
}
