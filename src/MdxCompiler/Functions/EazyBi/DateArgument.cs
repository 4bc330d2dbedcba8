using MdxCompiler.Diagnostics;
using MdxCompiler.Functions.EazyBi.DateText;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.EazyBi;

/// <summary>A date, or text that is read as one. Any other value, and text that is no date, is empty.</summary>
internal readonly struct DateArgument(Moment moment)
{
    // Reading date text costs about as much as this many cells.
    private const int WorkPerText = 64;

    // Any year would do that has a February 29.
    private const int LeapYear = 2024;

    public Moment Moment => moment;

    public bool IsEmpty => moment.IsEmpty;

    [Prepare]
    [NeverFails]
    public static DateArgument Of(Moment date) => new(date);

    [Prepare(IsExpensive = true)]
    [NeverFails]
    public static DateArgument OfText(EvaluationContext context, string? text) =>
        text is null ? default : new(Parse(context, text));

    [Prepare]
    [NeverFails]
    public static DateArgument OfValue(EvaluationContext context, CellValue value) =>
        value.Date is DateTime date ? new(date) : OfText(context, value.Text);

    /// <summary>A plan outlives the day, so a text is suspect only if it is a date at no time of the year.</summary>
    [ChecksText]
    public static Problem? Check(string text)
    {
        bool isDate = string.IsNullOrWhiteSpace(text) || Enumerable.Range(1, 12).Any(month =>
            !new DateTextParser(new DateTime(LeapYear, month, 1), TimeZoneInfo.Utc).Parse(text).IsEmpty);
        return isDate ? null : Problems.MeaninglessDate(text);
    }

    public static Moment Parse(EvaluationContext context, ReadOnlySpan<char> text)
    {
        context.Spend(WorkPerText);
        return new DateTextParser(context.Now, context.Settings.Engine.TimeZone).Parse(text);
    }
}
