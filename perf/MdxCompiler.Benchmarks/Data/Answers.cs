namespace MdxCompiler.Benchmarks.Data;

/// <summary>Every benchmark checks its answers before it is timed.</summary>
internal static class Answers
{
    /// <summary>The cells as numbers, with NaN for empty.</summary>
    public static double[] NumbersOf(CellSet cells) =>
        [.. Enumerable.Range(0, cells.CellCount).Select(ordinal => cells.GetCell(ordinal).Value.Number ?? double.NaN)];

    public static void RequireSame(IReadOnlyList<double> expected, IReadOnlyList<double> actual)
    {
        if (expected.Count != actual.Count || expected.All(double.IsNaN))
        {
            throw new InvalidOperationException(
                $"Expected {expected.Count} values, some of them not empty, and got {actual.Count}.");
        }

        foreach ((int index, (double want, double got)) in expected.Zip(actual).Index())
        {
            if (!want.Equals(got) && !(Math.Abs(want - got) <= 1e-9 * Math.Max(1, Math.Abs(want))))
            {
                throw new InvalidOperationException($"Value {index} is {got}, and should be {want}.");
            }
        }
    }
}
