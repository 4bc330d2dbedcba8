using System.Globalization;

namespace MdxCompiler.Tests.Scalars;

/// <summary>What the fuzz tests of formats and scalar functions share: their length, and the values most likely to break something.</summary>
internal static class Fuzzing
{
    public static readonly double[] Numbers =
    [
        0, -0.0, 1, -1, -2, 2, 3, 7, 12, 0.5, -0.5, 0.05, 0.999999, 255, 9999, 65536, 1234567.891, int.MaxValue, int.MinValue, 1e15, 1e19, -1e19, 1e300,
        double.MaxValue, double.MinValue, double.Epsilon, double.NaN, double.PositiveInfinity, double.NegativeInfinity,
    ];

    public static readonly DateTime[] Dates =
        [DateTime.MinValue, DateTime.MaxValue, new(1, 1, 7), new(1899, 12, 30), new(2020, 2, 29, 23, 59, 59), new(2021, 1, 1)];

    /// <summary>The quick count, unless the environment variable MDX_FUZZ_ITERATIONS asks for another.</summary>
    public static int Iterations(int quick) =>
        int.TryParse(Environment.GetEnvironmentVariable("MDX_FUZZ_ITERATIONS"), CultureInfo.InvariantCulture, out int asked) ? asked : quick;

    public static T OneOf<T>(this Random random, IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];
}
