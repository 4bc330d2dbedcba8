using MdxCompiler.Functions.Vba;

namespace MdxCompiler.Functions.Excel;

/// <summary>The quantiles of the standard normal distribution.</summary>
[FunctionFamily("Mathematics")]
internal static class NormalDistribution
{
    // The power series loses digits above this, and the continued fraction is slow below it.
    private const double SeriesLimit = 2;
    private const int Terms = 120;
    private const int MostSteps = 50;

    private static readonly double LogSqrtTwoPi = Math.Log(2 * Math.PI) / 2;

    [Function(
        "InverseNormal",
        "The value that a standard normal variable stays below with this probability, which must be from 0 to 1.",
        "InverseNormal(0.975)",
        IsExpensive = true)]
    public static double InverseNormal(double probability) => probability switch
    {
        < 0 or > 1 => throw Require.Invalid("InverseNormal", $"probability must be from 0 to 1, but is {probability}."),
        0 => double.NegativeInfinity,
        1 => double.PositiveInfinity,
        0.5 => 0,
        < 0.5 => -UpperQuantile(probability),
        > 0.5 => UpperQuantile(1 - probability),
        _ => double.NaN,
    };

    // Newton's method on the logarithm of the tail, which is concave: from a start above the root every step stays
    // above it.
    private static double UpperQuantile(double tail)
    {
        double target = Math.Log(tail);
        double x = Math.Sqrt(-2 * target);
        for (int i = 0; i < MostSteps; i++)
        {
            double ratio = MillsRatio(x);
            double step = (LogDensity(x) + Math.Log(ratio) - target) * ratio;
            x += step;
            if (Math.Abs(step) < 1e-12)
            {
                break;
            }
        }

        return x;
    }

    private static double LogDensity(double x) => (-x * x / 2) - LogSqrtTwoPi;

    /// <summary>The probability above x, divided by the density at x.</summary>
    private static double MillsRatio(double x)
    {
        double nested = 0;
        for (int n = Terms; n > 0; n--)
        {
            nested = x < SeriesLimit ? (1 + nested) * x * x / ((2 * n) + 1) : n / (x + nested);
        }

        return x < SeriesLimit ? (0.5 / Math.Exp(LogDensity(x))) - (x * (1 + nested)) : 1 / (x + nested);
    }
}
