using System.Text;
using MdxCompiler.Functions.EazyBi.Patterns;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;

namespace MdxCompiler.Functions.EazyBi;

/// <summary>Tests and reshapes texts and plain values.</summary>
[FunctionFamily("eazyBI text and values")]
internal static class ValueFunctions
{
    [Function(
        "NonZero", "The value if it is a number other than 0.", "NonZero(2 - 2)", Empty = "Empty for anything else.")]
    [NeverFails]
    [EmptyIfZero]
    public static CellValue NonZero(CellValue value) => value.Number is not (null or 0) ? value : default;

    [Function(
        "NonEmptyString",
        "The value if it is a text of at least one character.",
        "NonEmptyString('')",
        Empty = "Empty for anything else.")]
    [NeverFails]
    public static string? NonEmptyString(CellValue value) => value.Text is [_, ..] text ? text : null;

    [Function(
        "IsNumber",
        "Whether the value is a number. Text that spells one is not.",
        "IsNumber([Measures].[Unit Sales])",
        Empty = "False for empty.")]
    [NeverFails]
    public static bool IsNumber(CellValue value) => value.IsNumber;

    [Function(
        "Titleize",
        "The text split into words at `_`, `-` and capitals, each word starting with a capital.",
        "Titleize('unit_price')")]
    public static string Titleize(EvaluationContext context, string text)
    {
        context.Spend(text.Length / 4);
        var title = new StringBuilder(text.Length);
        foreach (char letter in text)
        {
            bool startsWord = title.Length == 0 || char.IsWhiteSpace(title[^1]);
            title.Append(!startsWord && char.IsUpper(letter) ? " " : "")
                .Append(letter is '_' or '-' ? ' ' : startsWord ? char.ToUpperInvariant(letter) : letter);
        }

        context.RequireTextLength(title.Length);
        return title.ToString();
    }

    [Function(
        "StringInCSV",
        "Whether the value is one of the comma-separated items. Spaces count.",
        "StringInCSV(4, '14,4')",
        Empty = "False if either is empty.")]
    [NeverFails]
    public static bool StringInCsv(EvaluationContext context, CellValue value, CellValue list)
    {
        if (KeyLookups.TextOf(value) is not string wanted || KeyLookups.TextOf(list) is not [_, ..] items)
        {
            return false;
        }

        context.Spend(items.Length / 8);
        foreach (Range item in items.AsSpan().Split(','))
        {
            if (items.AsSpan(item).SequenceEqual(wanted))
            {
                return true;
            }
        }

        return false;
    }

    [Function(
        "ExtractString",
        "The first match of a Java regular expression, or one group of it. `^` and `$` match at each line.",
        @"ExtractString('size: 12 kg', '(\d+) (\w+)', 2)",
        Empty = "Empty if there is no match, or if the text or the pattern is empty or `''`.")]
    public static string? ExtractString(EvaluationContext context, string text, Pattern pattern, int group = 0) =>
        text.Length == 0 || group < 0 ? null : pattern.Extract(context, text, group);

    [Function(
        "MATCHES", "Whether the whole text matches a Java regular expression. A number is turned into text first.",
        @"'OPS-001' MATCHES '[A-Z]+-\d+'",
        Form = CallForm.Infix,
        Empty = "False if either side is empty, so `NOT MATCHES` is true.")]
    [MatchesPattern]
    public static bool Matches(EvaluationContext context, CellValue text, Pattern pattern) =>
        PropertyGetters.AsText(text) is string subject && pattern.MatchesWhole(context, subject);
}
