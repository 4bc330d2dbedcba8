namespace MdxCompiler.Sources.Inference;

/// <summary>The shape of a column's numbers.</summary>
/// <param name="Rows">How many rows were looked at.</param>
/// <param name="Distinct">How many different numbers they have.</param>
/// <param name="Min">The smallest.</param>
/// <param name="Max">The largest.</param>
/// <param name="AreWhole">Whether none has a fraction.</param>
internal sealed record NumberProfile(int Rows, int Distinct, double Min, double Max, bool AreWhole)
{
    /// <summary>Whether they are whole and none is negative, as codes are.</summary>
    public bool AreNatural => AreWhole && Min >= 0;

    /// <summary>Whether they number the rows: each occurs once, and none between them is missing.</summary>
    public bool AreConsecutive => AreNatural && Distinct == Rows && Max - Min + 1 == Distinct;

    public static NumberProfile Of(int rows, IEnumerable<double> distinctNumbers)
    {
        int count = 0;
        double min = double.PositiveInfinity;
        double max = double.NegativeInfinity;
        bool areWhole = true;
        foreach (double number in distinctNumbers)
        {
            count++;
            min = Math.Min(min, number);
            max = Math.Max(max, number);
            areWhole &= double.IsInteger(number);
        }

        return new NumberProfile(rows, count, min, max, areWhole && count > 0);
    }

    public bool AreWholeWithin(double first, double last) => AreWhole && Min >= first && Max <= last;

    /// <summary>Whether all have the same number of digits, and at least so many.</summary>
    public bool HaveOneLength(int digits) =>
        AreWhole && Min >= Math.Pow(10, digits - 1) && Math.Floor(Math.Log10(Min)) == Math.Floor(Math.Log10(Max));
}
