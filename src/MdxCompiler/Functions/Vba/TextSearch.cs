using System.Text;
using MdxCompiler.Binding;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.Vba;

/// <summary>VBA's functions that search and compare texts.</summary>
[FunctionFamily("Text")]
internal static class TextSearch
{
    private const string Compare = " Case matters unless `compare` is 1.";

    // A search can take the product of the two lengths. Looking for just this much of the part keeps each step short,
    // so the deadline is seen.
    private const int ProbeLength = 32;

    [Function(
        "InStr",
        "The position, counted from 1, where a part first occurs in a text, or 0.",
        "InStr('banana', 'an')",
        Traits = FunctionTraits.DeclaredInteger)]
    public static int InStr(EvaluationContext context, string text, string part) => InStr(context, 1, text, part);

    [Function(
        "InStr",
        "The position where a part first occurs at or after `start`, or 0." + Compare,
        "InStr(3, 'banana', 'AN', 1)",
        Traits = FunctionTraits.DeclaredInteger)]
    public static int InStr(EvaluationContext context, int start, string text, string part, int compare = 0)
    {
        int from = start == -1 ? 0 : Math.Min(Require.AtLeast("InStr", nameof(start), start, 1) - 1, text.Length);
        return FindFirst(context, text, part, from, ComparisonOf(compare)) + 1;
    }

    [Function(
        "InStrRev",
        "The position where a part last occurs, at or before `start` if that is not -1, or 0." + Compare,
        "InStrRev('banana', 'an')",
        Traits = FunctionTraits.DeclaredInteger)]
    public static int InStrRev(EvaluationContext context, string text, string part, int start = -1, int compare = 0)
    {
        int latest = start == -1 ? text.Length : Require.AtLeast("InStrRev", nameof(start), start, 1) - 1;
        return FindLast(context, text, part, latest, ComparisonOf(compare)) + 1;
    }

    [Function(
        "Replace",
        "A text with `find` replaced from position `start` on, at most `count` times if that is not -1." + Compare,
        "Replace('banana', 'a', 'o', 3)")]
    public static string Replace(
        EvaluationContext context,
        string text,
        string find,
        string replacement,
        int start = 1,
        int count = -1,
        int compare = 0)
    {
        StringBuilder? replaced = null;
        int copied = 0;
        int from = Math.Min(Math.Max(start, 1) - 1, text.Length);
        for (int done = 0; done != count
            && find.Length > 0
            && FindFirst(context, text, find, from, ComparisonOf(compare)) is >= 0 and int found; done++)
        {
            replaced ??= new StringBuilder();
            if ((long)replaced.Length + found - copied + replacement.Length is var length
                && length > context.Limits.MaxStringLength)
            {
                context.RequireTextLength(length);
            }

            replaced.Append(text, copied, found - copied).Append(replacement);
            from = copied = found + find.Length;
        }

        context.RequireTextLength((double)(replaced?.Length ?? 0) + text.Length - copied);
        return replaced?.Append(text, copied, text.Length - copied).ToString() ?? text;
    }

    [Function(
        "StrComp",
        "-1, 0 or 1 as the first text sorts before, with or after the second, by character code." + Compare,
        "StrComp('apple', 'APPLE', 1)",
        Traits = FunctionTraits.DeclaredInteger)]
    public static int StrComp(EvaluationContext context, string first, string second, int compare = 0) =>
        Math.Sign(string.Compare(TextFunctions.Charged(context, first), second, ComparisonOf(compare)));

    private static StringComparison ComparisonOf(int compare) =>
        compare == 1 ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal;

    private static int FindFirst(
        EvaluationContext context,
        ReadOnlySpan<char> text,
        ReadOnlySpan<char> part,
        int from,
        StringComparison comparison)
    {
        ReadOnlySpan<char> probe = ProbeOf(part);
        while (text[from..].IndexOf(probe, comparison) is >= 0 and int offset)
        {
            context.Spend(1 + (offset / 16) + (part.Length / 16));
            if (text[(from + offset)..].StartsWith(part, comparison))
            {
                return from + offset;
            }

            from += offset + 1;
        }

        context.Spend(text.Length / 16);
        return -1;
    }

    private static int FindLast(
        EvaluationContext context,
        ReadOnlySpan<char> text,
        ReadOnlySpan<char> part,
        int latest,
        StringComparison comparison)
    {
        ReadOnlySpan<char> probe = ProbeOf(part);
        context.Spend(text.Length / 16);
        latest = Math.Min(latest, text.Length - part.Length);
        while (latest >= 0 && text[..(latest + probe.Length)].LastIndexOf(probe, comparison) is >= 0 and int found)
        {
            context.Spend(1 + (part.Length / 16));
            if (text[found..].StartsWith(part, comparison))
            {
                return found;
            }

            latest = found - 1;
        }

        return -1;
    }

    private static ReadOnlySpan<char> ProbeOf(ReadOnlySpan<char> part) =>
        part.Length <= ProbeLength
            ? part
            : part[..(char.IsLowSurrogate(part[ProbeLength]) ? ProbeLength - 1 : ProbeLength)];
}
