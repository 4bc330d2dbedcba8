using System.Globalization;

namespace MdxCompiler.Tests.Support;

/// <summary>What the fuzz tests share: their length, and the values and the damage most likely to break something.</summary>
internal static class Fuzzing
{
    public static readonly double[] Numbers =
    [
        0, -0.0, 1, -1, -2, 2, 3, 7, 12, 0.5, -0.5, 0.05, 0.999999, 255, 9999, 65536, 1234567.891, int.MaxValue, int.MinValue, 1e15, 1e19, -1e19, 1e300,
        double.MaxValue, double.MinValue, double.Epsilon, double.NaN, double.PositiveInfinity, double.NegativeInfinity,
    ];

    public static readonly DateTime[] Dates =
        [DateTime.MinValue, DateTime.MaxValue, new(1, 1, 7), new(1899, 12, 30), new(2020, 2, 29, 23, 59, 59), new(2021, 1, 1)];

    private static readonly string[] Scraps =
    [
        "[", "]", "]]", "(", ")", "{", "}", ".", ",", "'", "''", "\"", "&", "!", ":", "*", "<", "--", "/*", "\n", "\0", "\ud83d", " ", "[]", "1e", "NULL",
        " AS ", " AS x", " CASE ", " END ", " MEMBER ", " SET ", " FROM ", " ON ", ".Properties('", ".Item(", "[Measures].[It]", ".&[1]", "[Time].",
    ];

    /// <summary>The quick count, unless the environment variable MDX_FUZZ_ITERATIONS asks for another.</summary>
    public static int Iterations(int quick) =>
        int.TryParse(Environment.GetEnvironmentVariable("MDX_FUZZ_ITERATIONS"), CultureInfo.InvariantCulture, out int asked) ? asked : quick;

    public static T OneOf<T>(this Random random, IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    /// <summary>MDX after a few random cuts and insertions.</summary>
    public static string Damage(this Random random, string mdx)
    {
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            int at = random.Next(mdx.Length + 1);
            mdx = random.Next(7) switch
            {
                0 => mdx[..at],
                1 => mdx.Remove(at, Math.Min(random.Next(1, 12), mdx.Length - at)),
                2 => mdx.Insert(at, $"{(char)random.Next(random.Next(2) == 0 ? 128 : char.MaxValue)}"),
                _ => mdx.Insert(at, random.OneOf(Scraps)),
            };
        }

        return mdx;
    }
}
