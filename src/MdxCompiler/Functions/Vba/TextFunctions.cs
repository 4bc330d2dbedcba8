using System.Text;
using MdxCompiler.Binding;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.Vba;

/// <summary>VBA's functions that cut and make texts. Positions count UTF-16 units from 1.</summary>
[FunctionFamily("Text")]
internal static class TextFunctions
{
    [Function("Len", "The number of characters in a text.", "Len('MDX')", Empty = "0 if `text` is empty.")]
    public static int Len(string? text) => text?.Length ?? 0;

    [Function("Left", "The first characters of a text.", "Left('compiler', 4)")]
    public static string Left(EvaluationContext context, string text, int length) =>
        Part(context, text, 0, Require.AtLeast("Left", nameof(length), length, 0));

    [Function("Right", "The last characters of a text.", "Right('compiler', 4)")]
    public static string Right(EvaluationContext context, string text, int length) =>
        Part(context, text, text.Length - Require.AtLeast("Right", nameof(length), length, 0), length);

    [Function(
        "Mid", "The characters from a position, counted from 1, to the end or for a length.", "Mid('compiler', 4, 4)")]
    public static string Mid(EvaluationContext context, string text, int start, int length = int.MaxValue) =>
        Part(
            context,
            text,
            Require.AtLeast("Mid", nameof(start), start, 1) - 1,
            Require.AtLeast("Mid", nameof(length), length, 0));

    [Function("Trim", "A text without the spaces and control characters at its ends.", "'<' || Trim('  MDX ') || '>'")]
    public static string Trim(EvaluationContext context, string text) => LTrim(context, RTrim(context, text));

    [Function(
        "LTrim", "A text without the spaces and control characters at its start.", "'<' || LTrim(' MDX ') || '>'")]
    public static string LTrim(EvaluationContext context, string text) =>
        Charged(context, text).AsSpan().IndexOfAnyExceptInRange('\0', ' ') is >= 0 and int first ? text[first..] : "";

    [Function("RTrim", "A text without the spaces and control characters at its end.", "'<' || RTrim(' MDX ') || '>'")]
    public static string RTrim(EvaluationContext context, string text) =>
        text[..(Charged(context, text).AsSpan().LastIndexOfAnyExceptInRange('\0', ' ') + 1)];

    [Function("UCase", "A text in upper case.", "UCase('Riga')")]
    public static string UCase(EvaluationContext context, string text)
    {
        if (Ascii.IsValid(text))
        {
            return Charged(context, text).ToUpperInvariant();
        }

        // .NET maps one character to one, and so leaves the sharp s alone.
        context.RequireTextLength(text.Length + (double)text.AsSpan().Count('ß'));
        return text.ToUpperInvariant().Replace("ß", "SS", StringComparison.Ordinal);
    }

    [Function("LCase", "A text in lower case.", "LCase('Riga')")]
    public static string LCase(EvaluationContext context, string text) => Charged(context, text).ToLowerInvariant();

    [Function("StrReverse", "A text backwards.", "StrReverse('MDX')")]
    public static string StrReverse(EvaluationContext context, string text) =>
        string.Create(Charged(context, text).Length, text, static (reversed, source) =>
        {
            for (ReadOnlySpan<char> rest = source; !rest.IsEmpty;)
            {
                Rune.DecodeFromUtf16(rest, out _, out int length);
                rest[..length].CopyTo(reversed[(rest.Length - length)..]);
                rest = rest[length..];
            }
        });

    [Function("Space", "So many spaces.", "'<' || Space(1) || '>'")]
    public static string Space(EvaluationContext context, int count) => Repeat(context, "Space", count, " ");

    [Function("String", "The first character of a text, so many times.", "String(5, '=')")]
    public static string Repeat(EvaluationContext context, int count, string character) =>
        Repeat(context, "String", count, character);

    [Function(
        "Asc",
        "The UTF-16 code of the first character of a text.",
        "Asc('A')",
        Traits = FunctionTraits.DeclaredInteger)]
    [Function("AscW", "The same as `Asc`.", "AscW('€')", Traits = FunctionTraits.DeclaredInteger)]
    public static int Asc(string text) =>
        text.Length > 0 ? text[0] : throw Require.Invalid("Asc", $"the text has no characters.");

    [Function(
        "AscB",
        "The low byte of the code of the first character of a text.",
        "AscB('A')",
        Traits = FunctionTraits.DeclaredInteger)]
    public static int AscB(string text) => (byte)Asc(text);

    [Function("Chr", "The character with a UTF-16 code.", "Chr(65)")]
    [Function("ChrW", "The same as `Chr`.", "ChrW(8364)")]
    public static string Chr(int code) => ((char)code).ToString();

    [Function("ChrB", "The character whose code is the low byte of a number.", "ChrB(65)")]
    public static string ChrB(int code) => Chr((byte)code);

    /// <summary>Accounts for reading a text, so that a loop over long ones still meets its deadline.</summary>
    public static string Charged(EvaluationContext context, string text)
    {
        context.Spend(text.Length / 16);
        return text;
    }

    private static string Part(EvaluationContext context, string text, int start, int length)
    {
        start = Math.Clamp(start, 0, text.Length);
        return Charged(context, text.Substring(start, Math.Min(length, text.Length - start)));
    }

    private static string Repeat(EvaluationContext context, string function, int count, string character)
    {
        context.RequireTextLength(Require.AtLeast(function, nameof(count), count, 0));
        return character.Length == 0 ? "" : new string(character[0], count);
    }
}
