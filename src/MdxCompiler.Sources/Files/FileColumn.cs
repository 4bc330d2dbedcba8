using MdxCompiler.Building;
using MdxCompiler.Diagnostics;
using MdxCompiler.Sources.Files.Rows;
using MdxCompiler.Storage;

namespace MdxCompiler.Sources.Files;

/// <summary>A value that keeps its column from being numbers or dates.</summary>
/// <param name="Place">Where it first stands.</param>
/// <param name="Problem">What to say of it.</param>
internal sealed record StrayValue(Place Place, Problem Problem);

/// <summary>
/// One column of a text file or workbook. Its type is decided from all its distinct texts, never from a sample.
/// </summary>
internal sealed class FileColumn
{
    // More distinct misfits than this make a column text; fewer are taken for slips.
    private const int MaxStrays = 3;

    // A longer span of dates than the Time dimension takes.
    private const int MaxYears = 150;

    private readonly DataFile file;
    private readonly int index;
    private readonly CodedColumn raw;
    private readonly IReadOnlyList<int> firstLines;

    // The texts by code, with null for those such as N/A that stand for no value among numbers or dates.
    private readonly string?[] present;

    public FileColumn(DataFile file, int index, CodedColumn raw, IReadOnlyList<int> firstLines)
    {
        this.file = file;
        this.index = index;
        this.raw = raw;
        this.firstLines = firstLines;
        present =
            Array.ConvertAll(raw.Values, value => value is string text && !CellText.IsPlaceholder(text) ? text : null);
    }

    public string Name => raw.Name;

    public CodedColumn Texts => raw.Select(value => value is string text ? CellText.Clean(text) : null);

    /// <summary>The order of day and month, where this column's values allow only one.</summary>
    public DateOrder? OwnDateOrder => IsText ? null : Dates.Proven;

    /// <summary>The decimal mark, where this column's values allow only one.</summary>
    public DecimalMark? OwnDecimalMark => IsText ? null : Numbers.Proven;

    /// <summary>Whether every value is a number, and none a code, a list such as 1,2 or in a second currency.</summary>
    public bool HoldsNumbers =>
        !IsText && Numbers.Failures == 0 && !HasCodes && FindOtherCurrency() == 0 && !MayBeLists;

    /// <summary>
    /// Whether the values are like 1,2 in a file whose other numbers have points, and none is plainly an amount.
    /// </summary>
    public bool MayBeLists => OwnDecimalMark == DecimalMark.Comma
        && !file.Conventions.AllowsDecimalComma
        && !Any(NumberText.IsNoList)
        && Any(text => text.Contains(',', StringComparison.Ordinal) && text is not [.., ',', _, _]);

    public bool IsEmpty => present.Length == 1;

    /// <summary>The numbers of a column that holds them, before any doubt about the decimal mark is settled.</summary>
    public IEnumerable<IConvertible> DistinctNumbers => Numbers.Likelier.Values.OfType<IConvertible>();

    private bool IsText => file.TextColumns.Contains(index) || Array.TrueForAll(present, text => text is null);

    private bool HasCodes => Any(NumberText.IsCode);

    private TwoReadings<DecimalMark> Numbers => field ??= ReadNumbers(MaxStrays);

    private TwoReadings<DateOrder> Dates => field ??= ReadDates(MaxStrays, isKnown: false);

    /// <summary>Whether one of the texts that stand for a value passes a test.</summary>
    public bool Any(Func<string, bool> test) => Array.Exists(present, text => text is not null && test(text));

    /// <summary>
    /// The column over some of its rows. Texts that those rows lack are still evidence of its type, but are never
    /// refused.
    /// </summary>
    public FileColumn Gather(List<int> rows)
    {
        int[] codes = [.. rows.Select(row => (int)raw.Codes[row])];
        CodedColumn gathered = raw with { Codes = NarrowColumn.Create<int>(codes), HasEmpties = codes.Contains(0) };
        return new FileColumn(file, index, gathered, firstLines);
    }

    /// <summary>The column as the type that all its values have, else as text.</summary>
    /// <param name="mayMerge">
    /// Whether 1.1 and 1.10 may be one value. Among keys they are versions or codes, and make the column text.
    /// </param>
    public CodedColumn AsFound(bool mayMerge = false)
    {
        if (IsText)
        {
            return Texts;
        }

        if (HoldsNumbers)
        {
            object?[] numbers = Unify(Choose(Numbers).Values);
            return mayMerge || !HasVersions(numbers) ? Typed(numbers) : Texts;
        }

        Reading logicals = ReadLogicals();
        return logicals.Failures == 0 ? Typed(logicals.Values)
            : Dates.Failures == 0 ? Typed(Choose(Dates).Values)
            : Texts;
    }

    /// <exception cref="MdxException">A value is no number, or the column is ambiguous.</exception>
    public CodedColumn AsNumbers()
    {
        object?[] values = Numbers.Failures > 0 && ReadLogicals() is { Failures: 0 } logicals
            ? logicals.Values
            : Require(Choose(Numbers.Failures <= MaxStrays ? Numbers : ReadNumbers(int.MaxValue)), "a number");
        if (FindOtherCurrency() is > 0 and int other)
        {
            throw PlaceOf(other).Error(
                Problems.BadCell(Name, present[other]!, "in the currency of the values above it"));
        }

        WarnOfPlaceholders();
        CodedColumn numbers =
            raw with { Values = values, HasEmpties = raw.HasEmpties || present.Skip(1).Contains(null) };
        WarnOfClosingSum(numbers);
        return numbers;
    }

    /// <exception cref="MdxException">A value is no date, or the column is ambiguous.</exception>
    public CodedColumn AsDates()
    {
        object?[] values =
            Require(Choose(Dates.Failures == 0 ? Dates : ReadDates(int.MaxValue, isKnown: true)), "a date");
        DateTime[] sorted = [.. values.OfType<DateTime>().Order()];
        if (sorted is [var first, .., var last] && last.Year - first.Year > MaxYears)
        {
            DateTime middle = sorted[sorted.Length / 2];
            DateTime farthest = middle - first > last - middle ? first : last;
            throw PlaceOf(Array.IndexOf(values, farthest)).Error(Problems.StrayDates(Name, first, last));
        }

        return Typed(values);
    }

    /// <summary>
    /// The first of a few values that keep a column from being numbers or dates, where three rows in four are.
    /// </summary>
    public StrayValue? FindStray()
    {
        return IsText
            ? null
            : (HasCodes ? null : Among(Numbers.Likelier, "a number")) ?? Among(Dates.Likelier, "a date");

        StrayValue? Among(Reading reading, string expected)
        {
            if (reading.Failures is 0 or > MaxStrays || Array.TrueForAll(reading.Values, value => value is null))
            {
                return null;
            }

            // However many cells hold #DIV/0!, they were meant for numbers.
            bool[] isWord = [.. present.Select((text, code) => Misfits(reading, code) && !CellText.IsError(text!))];
            if (CountRows(code => isWord[code]) * 3 > CountRows(code => reading.Values[code] is not null))
            {
                return null;
            }

            int stray = Enumerable.Range(0, present.Length).First(code => Misfits(reading, code));
            string advice =
                $" Correct it, or say that the column is text.{ReadSettings.Advice(file.Path, $"'text: [{Name}]'")}";
            return new StrayValue(PlaceOf(stray), BadCell(present[stray]!, $"{expected} like the rest", advice));
        }
    }

    /// <summary>
    /// Whether most distinct values are numbers or dates, though too many are not, or not of one kind, for them to be
    /// slips.
    /// </summary>
    public bool IsMostlyTyped()
    {
        int half = present.Length / 2;
        return !IsText && !HasCodes && Read(IfTyped, half).Failures < half;

        static string? IfTyped(string text) => NumberText.IsNumber(text) || DateText.IsDate(text) ? text : null;
    }

    /// <summary>Whether all values are numbers that could stand for dates, as 20200131 and Excel's 43861 can.</summary>
    public bool MayBeDates() => !IsText && Read(text => DateText.ParseBare(text), maxFailures: 0).Failures == 0;

    // One type for the column, so that 2 and 2.0 are the same key.
    private static object?[] Unify(object?[] numbers) =>
        Array.Exists(numbers, number => number is double)
            ? Array.ConvertAll(numbers, number => (object?)((IConvertible?)number)?.ToDouble(null))
        : Array.Exists(numbers, number => number is decimal)
            ? Array.ConvertAll(numbers, number => number is long whole ? (decimal)whole : number)
        : numbers;

    // Such as 1.1 beside 1.10. A whole number beside its 1.0 is only a number written twice.
    private static bool HasVersions(object?[] numbers) =>
        numbers.OfType<decimal>()
            .Where(number => !decimal.IsInteger(number))
            .GroupBy(number => number)
            .Any(same => same.DistinctBy(number => number.Scale).Count() > 1);

    private Reading ReadLogicals() => Read(text => bool.TryParse(text, out bool truth) ? truth : null, maxFailures: 0);

    private TwoReadings<DecimalMark> ReadNumbers(int maxFailures)
    {
        (DecimalMark first, DecimalMark second) = file.Settings.Decimal is { } set
            ? (set, set)
            : (DecimalMark.Point, DecimalMark.Comma);
        Reading byFirst = Read(text => NumberText.Parse(text, first), maxFailures);
        bool mayDiffer = first != second && Array.Exists(present, text => text.AsSpan().ContainsAny('.', ','));
        return new(
            first, byFirst, second, mayDiffer ? Read(text => NumberText.Parse(text, second), maxFailures) : byFirst);
    }

    private TwoReadings<DateOrder> ReadDates(int maxFailures, bool isKnown)
    {
        (DateOrder first, DateOrder second) = file.Settings.DateOrder is { } set
            ? (set, set)
            : (DateOrder.Dmy, DateOrder.Mdy);
        Reading byFirst = By(first);
        bool mayDiffer = first != second
            && Any(text => text is not [_, _, >= '0' and <= '9', >= '0' and <= '9', '-', ..]);
        return new(first, byFirst, second, mayDiffer ? By(second) : byFirst);

        Reading By(DateOrder order) =>
            Read(text => DateText.Parse(text, order) ?? (isKnown ? DateText.ParseBare(text) : null), maxFailures);
    }

    private Reading Read(Func<string, object?> parse, int maxFailures) =>
        Reading.Of(present, parse, maxFailures, file.Monitor.Cancellation);

    private Reading Choose(TwoReadings<DecimalMark> readings) =>
        readings.Choose(code => file.Conventions.DecimalMarkFor(Name, present[code]!, PlaceOf(code)));

    private Reading Choose(TwoReadings<DateOrder> readings) =>
        readings.Choose(code => file.Conventions.DateOrderFor(Name, present[code]!, PlaceOf(code)));

    private bool Misfits(Reading reading, int code) => present[code] is not null && reading.Values[code] is null;

    private object?[] Require(Reading reading, string expected)
    {
        for (int row = 0; reading.Failures > 0 && row < raw.RowCount; row++)
        {
            int code = (int)raw.Codes[row];
            if (Misfits(reading, code))
            {
                string text = present[code]!;
                bool fitsOtherwise = expected == "a number" ? NumberText.IsNumber(text) : DateText.IsDate(text);
                string manner = fitsOtherwise ? " written as the rest of the column is, or as its settings say" : "";
                throw PlaceOf(code).Error(BadCell(text, expected + manner));
            }
        }

        return reading.Values;
    }

    private Problem BadCell(string text, string expected, string advice = "") =>
        Problems.BadCell(
            Name, text, expected, text == CellText.UnsavedFormula ? $" {CellText.RecalculateAdvice}" : advice);

    private int FindOtherCurrency()
    {
        string? first = null;
        return Math.Max(0, Array.FindIndex(present, IsInOtherCurrency));

        bool IsInOtherCurrency(string? text) =>
            text is not null && NumberText.CurrencyOf(text) is { } currency && currency != (first ??= currency);
    }

    private CodedColumn Typed(object?[] values)
    {
        WarnOfPlaceholders();
        return raw.WithValues(values);
    }

    private void WarnOfPlaceholders()
    {
        if (Array.IndexOf(present, null, 1) is > 0 and int code)
        {
            file.Monitor.Warn(PlaceOf(code), Problems.Assumed(
                $"'{raw.Values[code]}' in column '{Name}' is read as no value."));
        }
    }

    private void WarnOfClosingSum(CodedColumn numbers)
    {
        if (file.Settings.TotalsRow != LineHandling.Keep && ClosingSum.Ends(numbers))
        {
            file.Monitor.Warn(PlaceOf((int)raw.Codes[raw.RowCount - 1]), Problems.Assumed(
                $"The last value of column '{Name}' is the sum of those above it, and is counted as data."
                + " If it is a total, label its row Total."
                + ReadSettings.Advice(file.Path, "'totalsRow: keep', if it is data,")));
        }
    }

    private long CountRows(Func<int, bool> hasCode) =>
        Enumerable.Range(0, raw.RowCount).LongCount(row => hasCode((int)raw.Codes[row]));

    private Place PlaceOf(int code) => new(file.Path, firstLines[code], index + 1);
}
