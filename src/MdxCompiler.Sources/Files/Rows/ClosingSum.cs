using System.Globalization;
using MdxCompiler.Building;

namespace MdxCompiler.Sources.Files.Rows;

/// <summary>
/// Notices a total under a label that nothing marks as one, such as "All regions", or in any language.
/// </summary>
internal static class ClosingSum
{
    // Fewer rows and smaller numbers add up too often by chance.
    private const int FewestParts = 3;
    private const double SmallestSum = 20;

    private const double Rounding = 1e-6;

    /// <summary>Whether the last number of a column is the sum of those above it.</summary>
    public static bool Ends(CodedColumn numbers)
    {
        int last = numbers.RowCount - 1;
        double total = last < FewestParts ? 0 : NumberAt(last);
        double sum = 0;
        int parts = 0;

        // An ordinary last row is outgrown within a few rows, so a large file costs nothing.
        for (int row = 0; row < last && Math.Abs(sum) <= 2 * Math.Abs(total) && Math.Abs(total) >= SmallestSum; row++)
        {
            double number = NumberAt(row);
            sum += number;
            parts += number == 0 ? 0 : 1;
        }

        return parts >= FewestParts && Math.Abs(sum - total) <= Rounding * Math.Abs(total);

        double NumberAt(int row) => Convert.ToDouble(numbers[row], CultureInfo.InvariantCulture);
    }
}
