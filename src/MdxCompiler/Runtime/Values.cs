using System.Globalization;
using System.Runtime.CompilerServices;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>The conversions between scalar types that generated code applies, and the tests for empty.</summary>
[Lanewise(typeof(LaneOperations))]
internal static class Values
{
    [EmptyIfEmpty(Arguments.First)]
    public static Number ToNumber(CellValue value) =>
        value.Number ?? (value.IsEmpty ? Number.Empty : throw WrongType("NUMERIC", value));

    public static string? ToText(CellValue value) =>
        value.Text ?? (value.IsEmpty ? null : throw WrongType("STRING", value));

    public static Moment ToDate(CellValue value) =>
        value.Date ?? (value.IsEmpty ? Moment.Empty : throw WrongType("DATETIME", value));

    public static bool ToLogical(CellValue value) =>
        value.Logical
        ?? (value.IsNumber || value.IsEmpty ? ToLogical(ToNumber(value)) : throw WrongType("BOOLEAN", value));

    [NeverFails]
    public static bool ToLogical(Number number) => number.Value != 0 && !number.IsEmpty;

    [NeverFails]
    public static bool Not(bool condition) => !condition;

    [SkipsEmpty]
    [NeverFails]
    public static int CountIf(int count, bool holds) => count + Unsafe.BitCast<bool, byte>(holds);

    /// <summary>Drops the fraction. Empty is 0, and a number out of range is the nearest that is in range.</summary>
    [NeverFails]
    public static int ToInteger(Number number) => (int)number.Value;

    [NeverFails]
    public static bool IsEmpty(Number number) => number.IsEmpty;

    [NeverFails]
    public static bool IsEmpty(string? text) => text is null;

    [NeverFails]
    public static bool IsEmpty(Moment date) => date.IsEmpty;

    [NeverFails]
    public static bool IsEmpty(CellValue value) => value.IsEmpty;

    [NeverFails]
    public static bool IsEmpty(Member member) => member.IsNull;

    [NeverFails]
    public static bool IsEmpty(MemberTuple tuple) => tuple.IsNull;

    [NeverFails]
    public static double Unwrap(Number number) => number.Value;

    [NeverFails]
    public static DateTime Unwrap(Moment date) => date.Value;

    [NeverFails]
    public static Number Wrap(double number) => number;

    [NeverFails]
    public static Number Wrap(int number) => number;

    [NeverFails]
    public static Moment Wrap(DateTime date) => date;

    /// <summary>
    /// A value as Mondrian turns it into text: whole numbers end in <c>.0</c> unless they are of the integer type.
    /// </summary>
    public static string? Describe(CellValue value)
    {
        if (value.Number is not double number || value.IsInteger || !double.IsFinite(number))
        {
            return value.IsEmpty ? null : value.ToString();
        }

        bool isPlain = number == 0 || Math.Abs(number) is >= 1e-3 and < 1e7;
        if (isPlain)
        {
            string plain = number.ToString("R", CultureInfo.InvariantCulture);
            return plain.Contains('.', StringComparison.Ordinal) ? plain : $"{plain}.0";
        }

        string scientific = Enumerable.Range(1, 16)
            .Select(digits => number.ToString($"0.0{new string('#', digits - 1)}E0", CultureInfo.InvariantCulture))
            .FirstOrDefault(text => double.Parse(text, CultureInfo.InvariantCulture) == number)
                ?? number.ToString("E16", CultureInfo.InvariantCulture);
        return scientific.Replace("E+00", "E", StringComparison.Ordinal).Replace("E+0", "E", StringComparison.Ordinal);
    }

    public static EvaluationException WrongType(string expected, CellValue value) =>
        new(Problems.WrongValueType(expected, value.ToString(), value.Kind.ToString()));
}
