using System.Globalization;

namespace MdxCompiler.Sources.Files.Rows;

/// <summary>The sums of some rows, by column. The decimal mark is not known yet, so each is kept for both.</summary>
internal sealed class ColumnSums(int width)
{
    // The parts of a total are often shown rounded.
    private const double Rounding = 0.001;
    private const double Roughly = 0.1;

    private readonly double[] sums = new double[width * 2];
    private readonly double[] largest = new double[width * 2];

    public int Rows { get; private set; }

    public static ColumnSums Of(RecordReader row, int width)
    {
        var sums = new ColumnSums(width);
        sums.Add(row);
        return sums;
    }

    public void Add(RecordReader row)
    {
        Rows++;
        for (int column = 0; column < width; column++)
        {
            if (row[column] is var cell && NumberText.MayBeNumber(cell))
            {
                double withPoint = NumberOf(cell, DecimalMark.Point);
                Add(column, withPoint);
                Add(width + column, cell.ContainsAny('.', ',') ? NumberOf(cell, DecimalMark.Comma) : withPoint);
            }
        }
    }

    public void Add(ColumnSums other)
    {
        Rows += other.Rows;
        for (int slot = 0; slot < sums.Length; slot++)
        {
            sums[slot] += other.sums[slot];
            largest[slot] = Math.Max(largest[slot], other.largest[slot]);
        }
    }

    /// <summary>Whether these rows add up to a row in half of its numbers or more. The rest may be averages.</summary>
    public bool AddUpTo(ColumnSums row) => AreMostlyWithin(Rounding, row);

    public bool AddUpInAnyColumnTo(ColumnSums row) => row.SlotsWithNumbers().Any(slot => IsWithin(Rounding, row, slot));

    public bool AddUpRoughlyTo(ColumnSums row) => AreMostlyWithin(Roughly, row);

    /// <summary>Whether a row is too small to be their sum, in every column.</summary>
    public bool Exceed(ColumnSums row) => row.SlotsWithNumbers().All(slot => largest[slot] > row.largest[slot]);

    private static double NumberOf(ReadOnlySpan<char> cell, DecimalMark mark)
    {
        // The other mark can only separate thousands.
        bool cannotFit = cell.LastIndexOfAny('.', ',') is >= 0 and int last
            && cell[last] == (mark == DecimalMark.Point ? ',' : '.')
            && cell.Length - last <= 3;
        return cannotFit ? 0 : Convert.ToDouble(NumberText.Parse(cell.ToString(), mark), CultureInfo.InvariantCulture);
    }

    // Half of the slots are for each decimal mark.
    private bool AreMostlyWithin(double share, ColumnSums row) => row.SlotsWithNumbers()
        .GroupBy(slot => slot < width)
        .Any(slots => slots.Count(slot => IsWithin(share, row, slot)) * 2 >= slots.Count());

    private bool IsWithin(double share, ColumnSums row, int slot) =>
        Math.Abs(sums[slot] - row.sums[slot]) <= share * Math.Abs(row.sums[slot]);

    private IEnumerable<int> SlotsWithNumbers() => Enumerable.Range(0, sums.Length).Where(slot => sums[slot] != 0);

    private void Add(int slot, double number)
    {
        sums[slot] += number;
        largest[slot] = Math.Max(largest[slot], Math.Abs(number));
    }
}
