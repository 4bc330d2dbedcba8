using MdxCompiler.Binding;

namespace MdxCompiler.Functions.Vba;

/// <summary>VBA's arithmetic functions. Outside its domain a function gives NaN, as in Mondrian.</summary>
[FunctionFamily("Mathematics")]
internal static class MathFunctions
{
    // From here on every double is a whole number.
    private const double WholeFrom = 1L << 52;

    [Function("Abs", "A number without its sign.", "Abs(-2.5)")]
    public static double Abs(double number) => Math.Abs(number);

    [Function("Sgn", "The sign of a number: -1, 0 or 1.", "Sgn(-2.5)", Traits = FunctionTraits.DeclaredInteger)]
    public static int Sgn(double number) => number > 0 ? 1 : number < 0 ? -1 : 0;

    [Function(
        "Int",
        "The greatest whole number that is not above a number.",
        "Int(-2.5)",
        IsInteger = true,
        Traits = FunctionTraits.DeclaredInteger)]
    public static double Floor(double number) => WithoutNegativeZero(Math.Floor(number));

    [Function(
        "Fix",
        "A number without its fraction.",
        "Fix(-2.5)",
        IsInteger = true,
        Traits = FunctionTraits.DeclaredInteger)]
    public static double Truncate(double number) => WithoutNegativeZero(Math.Truncate(number));

    [Function(
        "Round",
        "A number rounded to so many decimals, or to tens, hundreds and so on if that is negative. A half goes up: "
        + "-2.5 gives -2.",
        "Round(1234.567, 1)")]
    public static double Round(double number, int decimals = 0)
    {
        double scale = decimals == 0 ? 1 : Math.Pow(10, decimals);
        double scaled = number * scale;
        if (!(Math.Abs(scaled) < WholeFrom))
        {
            return number;
        }

        double below = Math.Floor(scaled);
        double rounded = scaled - below >= 0.5 ? below + 1 : below;
        return rounded == 0 ? 0 : rounded / scale;
    }

    [Function("Sqr", "The square root.", "Sqr(81)")]
    public static double Sqr(double number) => Math.Sqrt(number);

    [Function("Exp", "The number e raised to a power.", "Exp(1)")]
    public static double Exp(double power) => Math.Exp(power);

    [Function("Log", "The natural logarithm.", "Log(10)")]
    public static double Log(double number) => Math.Log(number);

    [Function("Sin", "The sine of an angle in radians.", "Sin(Pi() / 2)")]
    public static double Sin(double angle) => Math.Sin(angle);

    [Function("Cos", "The cosine of an angle in radians.", "Cos(Pi())")]
    public static double Cos(double angle) => Math.Cos(angle);

    [Function("Tan", "The tangent of an angle in radians.", "Tan(1)")]
    public static double Tan(double angle) => Math.Tan(angle);

    [Function("Atn", "The angle, in radians, that has this tangent.", "Atn(1)")]
    public static double Atn(double tangent) => Math.Atan(tangent);

    public static double WithoutNegativeZero(double number) => number + 0.0;
}
