using MdxCompiler.Functions.Vba;

namespace MdxCompiler.Functions.Excel;

/// <summary>The worksheet functions that Mondrian takes from Excel.</summary>
[FunctionFamily("Mathematics")]
internal static class WorksheetFunctions
{
    [Function(
        "Mod", "The remainder of a division, with the sign of the divisor. A divisor of 0 is an error.", "Mod(-7, 3)")]
    public static double Mod(double number, double divisor) =>
        divisor == 0
            ? throw Require.Invalid("Mod", $"the divisor is 0.")
            : number - (divisor * Math.Floor(number / divisor));

    [Function("Power", "A number raised to a power.", "Power(2, 10)")]
    public static double Power(double number, double power) => Math.Pow(number, power);

    [Function("Log10", "The logarithm to base 10.", "Log10(1000)")]
    public static double Log10(double number) => Math.Log10(number);

    [Function("Pi", "The number π.", "Pi()")]
    public static double Pi() => Math.PI;

    [Function("SqrtPi", "The square root of a number times π.", "SqrtPi(2)")]
    public static double SqrtPi(double number) => Math.Sqrt(number * Math.PI);

    [Function("Degrees", "An angle in radians, as degrees.", "Degrees(Pi())")]
    public static double Degrees(double radians) => radians * (180 / Math.PI);

    [Function("Radians", "An angle in degrees, as radians.", "Radians(180)")]
    public static double Radians(double degrees) => degrees * (Math.PI / 180);

    [Function("Asin", "The angle, in radians, that has this sine.", "Asin(1)")]
    public static double Asin(double sine) => Math.Asin(sine);

    [Function("Acos", "The angle, in radians, that has this cosine.", "Acos(-1)")]
    public static double Acos(double cosine) => Math.Acos(cosine);

    [Function(
        "Atan2", "The angle, in radians, from the x axis to a point. Unlike in Excel, y comes first.", "Atan2(1, 0)")]
    public static double Atan2(double y, double x) => Math.Atan2(y, x);

    [Function("Sinh", "The hyperbolic sine.", "Sinh(1)")]
    public static double Sinh(double number) => Math.Sinh(number);

    [Function("Cosh", "The hyperbolic cosine.", "Cosh(1)")]
    public static double Cosh(double number) => Math.Cosh(number);

    [Function("Tanh", "The hyperbolic tangent.", "Tanh(1)")]
    public static double Tanh(double number) => Math.Tanh(number);

    [Function("Asinh", "The inverse hyperbolic sine.", "Asinh(1)")]
    public static double Asinh(double number) => Math.Asinh(number);

    [Function("Acosh", "The inverse hyperbolic cosine.", "Acosh(2)")]
    public static double Acosh(double number) => Math.Acosh(number);

    [Function("Atanh", "The inverse hyperbolic tangent.", "Atanh(0.5)")]
    public static double Atanh(double number) => Math.Atanh(number);
}
