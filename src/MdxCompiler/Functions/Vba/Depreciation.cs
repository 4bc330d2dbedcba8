namespace MdxCompiler.Functions.Vba;

/// <summary>
/// VBA's ways to write an asset down from its cost to its salvage value over the periods of its life.
/// </summary>
[FunctionFamily("Finance")]
internal static class Depreciation
{
    [Function("SLN", "The straight-line depreciation for each period.", "SLN(9000, 600, 7)")]
    public static double StraightLine(double cost, double salvage, double life) => (cost - salvage) / life;

    [Function("SYD", "The sum-of-years'-digits depreciation for one period, counted from 1.", "SYD(1000, 100, 5, 2)")]
    public static double SumOfYearsDigits(double cost, double salvage, double life, double period)
    {
        RequireWithinLife("SYD", life, period);
        return (cost - salvage) * (life - period + 1) * 2 / (life * (life + 1));
    }

    [Function(
        "DDB",
        "The declining-balance depreciation for one period, at `factor` times the straight-line rate, or twice it.",
        "DDB(1000, 100, 5, 2)")]
    public static double DecliningBalance(double cost, double salvage, double life, double period, double factor = 2)
    {
        RequireWithinLife("DDB", life, period);
        double rate = factor > 0
            ? Math.Min(factor / life, 1)
            : throw Require.Invalid("DDB", $"factor must be more than 0, but is {factor}.");
        double worth = cost * Math.Pow(1 - rate, Math.Max(period - 1, 0));
        return Math.Max(Math.Min(worth * rate, worth - salvage), 0);
    }

    private static void RequireWithinLife(string function, double life, double period)
    {
        if (!(period > 0 && period <= life))
        {
            throw Require.Invalid(function, $"period must be from 1 to the life of {life}, but is {period}.");
        }
    }
}
