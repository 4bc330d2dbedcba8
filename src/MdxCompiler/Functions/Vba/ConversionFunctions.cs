using System.Globalization;
using System.Text.RegularExpressions;
using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Formatting;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.Vba;

/// <summary>
/// VBA's conversions between numbers, texts and truth values. Text is read and written in the invariant culture.
/// </summary>
[FunctionFamily("Conversions")]
internal static partial class ConversionFunctions
{
    public const string EmptyForEmpty = "Empty if `value` is empty.";

    [Function(
        "CDbl",
        "A value as a number. True is -1, a date is its days since 30 December 1899, "
        + "and text that is no number is an error.",
        "CDbl('2.5e3')",
        Empty = EmptyForEmpty)]
    public static Number CDbl(EvaluationContext context, CellValue value) => NumberOf(context, "CDbl", value);

    [Function(
        "CInt",
        "Like `CDbl`, then rounded to a whole number; a half goes to the even one.",
        "CInt(2.5)",
        Empty = EmptyForEmpty,
        IsInteger = true,
        Traits = FunctionTraits.DeclaredInteger)]
    public static Number CInt(EvaluationContext context, CellValue value) => WholeNumberOf(context, "CInt", value);

    [Function(
        "CByte",
        "Like `CInt`, but a result outside 0 to 255 is an error.",
        "CByte('17')",
        Empty = EmptyForEmpty,
        IsInteger = true,
        Traits = FunctionTraits.DeclaredInteger)]
    public static Number CByte(EvaluationContext context, CellValue value)
    {
        Number whole = WholeNumberOf(context, "CByte", value);
        return whole.IsEmpty || whole.Value is >= 0 and <= 255
            ? whole
            : throw new EvaluationException(
                Problems.CannotConvert("CByte", value.ToString(), "a number from 0 to 255"));
    }

    [Function(
        "CBool",
        "A value as true or false: false for the text `false` and for what `CInt` makes 0.",
        "CBool(3)",
        Empty = EmptyForEmpty)]
    public static CellValue CBool(EvaluationContext context, CellValue value) => value.IsEmpty ? value
        : CellValue.Of(
            bool.TryParse(value.Text, out bool truth)
                ? truth
                : Values.ToLogical(WholeNumberOf(context, "CBool", value)));

    [Function(
        "Val",
        "The number that a text starts with, ignoring white space, or 0; `&H` and `&O` start hexadecimal and octal. "
        + "A number stays as it is.",
        "Val('4.5 kg')",
        Empty = "0 if `value` is empty.")]
    public static double Val(EvaluationContext context, CellValue value)
    {
        if (value.Text is not string text)
        {
            return value.IsEmpty ? 0 : NumberOf(context, "Val", value).Value;
        }

        Match start = LeadingNumber().Match(
            string.Concat(
                TextFunctions.Charged(context, text).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)));
        return start.Groups["hex"].Success ? InRadix(start.Groups["hex"].Value, 16)
            : start.Groups["octal"].Success ? InRadix(start.Groups["octal"].Value, 8)
            : start.Success ? double.Parse(start.ValueSpan, CultureInfo.InvariantCulture)
            : 0;
    }

    [Function(
        "Str",
        "A number as text, with a space where the minus of a negative one would be.",
        "Str(1 / 4)",
        Empty = EmptyForEmpty)]
    public static string? Str(CellValue value) =>
        value.IsEmpty ? null : (Values.ToNumber(value).Value >= 0 ? " " : "") + Values.Describe(value);

    [Function("Hex", "The whole part of a number in hexadecimal; a negative one in two's complement.", "Hex(255)")]
    public static string Hex(double number) => InRadix("Hex", number, 16).ToUpperInvariant();

    [Function("Oct", "The whole part of a number in octal; a negative one in two's complement.", "Oct(64)")]
    public static string Oct(double number) => InRadix("Oct", number, 8);

    [Function(
        "TypeName",
        "The type of a value: `String`, `Integer`, `Double`, `Boolean` or `Date`.",
        "TypeName([Measures].[Store Sales])",
        Empty = EmptyForEmpty)]
    public static string? TypeName(CellValue value) => value.Kind switch
    {
        CellValueKind.Number => value.IsInteger ? "Integer" : "Double",
        CellValueKind.Text => "String",
        CellValueKind.Logical => "Boolean",
        CellValueKind.Date => "Date",
        _ => null,
    };

    private static Number NumberOf(EvaluationContext context, string function, CellValue value) => value switch
    {
        { Text: string text } => double.TryParse(
            TextFunctions.Charged(context, text), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? number
            : throw new EvaluationException(Problems.CannotConvert(function, value.ToString(), "a number")),
        { Logical: bool truth } => truth ? -1 : 0,
        { Date: DateTime date } => SerialDates.ToNumber(date),
        _ => Values.ToNumber(value),
    };

    private static Number WholeNumberOf(EvaluationContext context, string function, CellValue value) =>
        value.IsEmpty
            ? Number.Empty
            : MathFunctions.WithoutNegativeZero(
                Math.Round(NumberOf(context, function, value).Value, MidpointRounding.ToEven));

    private static double InRadix(string digits, int radix) =>
        digits.Aggregate(0.0, (number, digit) =>
            (number * radix) + (char.IsAsciiDigit(digit) ? digit - '0' : char.ToUpperInvariant(digit) - 'A' + 10));

    private static string InRadix(string function, double number, int radix) => Math.Truncate(number) switch
    {
        >= int.MinValue and <= int.MaxValue => Convert.ToString((int)number, radix),
        >= long.MinValue and < long.MaxValue => Convert.ToString((long)number, radix),
        _ => throw Require.Invalid(function, $"{number} does not fit in 64 bits."),
    };

    [GeneratedRegex(@"^(?:&[Hh](?<hex>[0-9A-Fa-f]+)|&[Oo](?<octal>[0-7]+)|[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+))")]
    private static partial Regex LeadingNumber();
}
