using MdxCompiler.Functions.EazyBi.DateText;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.EazyBi;

/// <summary>A date, or text that is read as one. Any other value, and text that is no date, is empty.</summary>
internal readonly struct DateArgument(Moment moment)
{
    // Reading date text costs about as much as this many cells.
    private const int WorkPerText = 64;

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

    public static Moment Parse(EvaluationContext context, ReadOnlySpan<char> text)
    {
        context.Spend(WorkPerText);
        return new DateTextParser(context.Now, context.Settings.Engine.TimeZone).Parse(text);
    }
}
