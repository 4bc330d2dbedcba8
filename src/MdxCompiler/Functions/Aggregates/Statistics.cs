using System.Runtime.InteropServices;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.Aggregates;

/// <summary>
/// Spread, correlation and least-squares lines. All work from deviations about the mean, which keeps large values
/// accurate.
/// </summary>
[FunctionFamily("Aggregates")]
internal static class Statistics
{
    private const string SkipsEmpties = "Empty values are skipped; with none left, the result is empty.";
    private const string SkipsPairs = "A tuple where either value is empty is skipped.";
    private const string NeedsPairs =
        "Empty unless both values are empty equally often; tuples with an empty value are then skipped.";
    private const string SkipsPoints = "A tuple where either value is empty is skipped; an empty set gives empty.";
    private const string OfOne = "([Time].[2020].Children, [Measures].[Unit Sales])";
    private const string OfTwo = "([Time].[2020].Children, [Measures].[Store Sales], [Measures].[Unit Sales])";

    [Function("Var", "The variance of a sample, which divides by n - 1.", $"Var{OfOne}", Empty = SkipsEmpties)]
    [Function("Variance", "The same as `Var`.", $"Variance{OfOne}", Empty = SkipsEmpties)]
    [OverValues]
    public static Number Var(EvaluationContext context, TupleSet set, PerTuple<Number> value) =>
        Variance(context, value, lostDegrees: 1);

    [Function("VarP", "The variance of a population, which divides by n.", $"VarP{OfOne}", Empty = SkipsEmpties)]
    [Function("VarianceP", "The same as `VarP`.", $"VarianceP{OfOne}", Empty = SkipsEmpties)]
    [OverValues]
    public static Number VarP(EvaluationContext context, TupleSet set, PerTuple<Number> value) =>
        Variance(context, value, lostDegrees: 0);

    [Function("Stdev", "The standard deviation of a sample.", $"Stdev{OfOne}", Empty = SkipsEmpties)]
    [Function("Stddev", "The same as `Stdev`.", $"Stddev{OfOne}", Empty = SkipsEmpties)]
    [OverValues]
    public static Number Stdev(EvaluationContext context, TupleSet set, PerTuple<Number> value) =>
        Root(Var(context, set, value));

    [Function("StdevP", "The standard deviation of a population.", $"StdevP{OfOne}", Empty = SkipsEmpties)]
    [Function("StddevP", "The same as `StdevP`.", $"StddevP{OfOne}", Empty = SkipsEmpties)]
    [OverValues]
    public static Number StdevP(EvaluationContext context, TupleSet set, PerTuple<Number> value) =>
        Root(VarP(context, set, value));

    [Function(
        "Covariance", "The covariance of a population, which divides by n.", $"Covariance{OfTwo}", Empty = NeedsPairs)]
    public static Number Covariance(EvaluationContext context, TupleSet set, PerTuple<Number> y, PerTuple<Number> x) =>
        Covariance(context, y, x, lostDegrees: 0);

    [Function(
        "CovarianceN",
        "The covariance of a sample, which divides by n - 1.",
        $"CovarianceN{OfTwo}",
        Empty = NeedsPairs)]
    public static Number CovarianceN(EvaluationContext context, TupleSet set, PerTuple<Number> y, PerTuple<Number> x) =>
        Covariance(context, y, x, lostDegrees: 1);

    [Function("Correlation", "Pearson's correlation coefficient.", $"Correlation{OfTwo}", Empty = SkipsPairs)]
    public static Number Correlation(EvaluationContext context, TupleSet set, PerTuple<Number> y, PerTuple<Number> x) =>
        Moments.Of(context, y, x) is { Count: > 0 } moments
            ? moments.Products / Math.Sqrt(moments.SquaresOfX * moments.SquaresOfY)
            : Number.Empty;

    [Function(
        "LinRegSlope",
        "The slope of the least-squares line of `y` on `x`.",
        $"LinRegSlope{OfTwo}",
        Empty = SkipsPoints)]
    public static Number LinRegSlope(EvaluationContext context, TupleSet set, PerTuple<Number> y, PerTuple<Number> x) =>
        set.Count == 0 ? Number.Empty : Moments.Of(context, y, x).Slope;

    [Function(
        "LinRegIntercept",
        "The value of the least-squares line where `x` is 0.",
        $"LinRegIntercept{OfTwo}",
        Empty = SkipsPoints)]
    public static Number LinRegIntercept(
        EvaluationContext context,
        TupleSet set,
        PerTuple<Number> y,
        PerTuple<Number> x) => LinRegPoint(context, 0, set, y, x);

    [Function(
        "LinRegPoint",
        "The value of the least-squares line at a point.",
        "LinRegPoint(1000, [Time].[2020].Children, [Measures].[Store Sales], [Measures].[Unit Sales])",
        Empty = SkipsPoints)]
    public static Number LinRegPoint(
        EvaluationContext context, Number at, TupleSet set, PerTuple<Number> y, PerTuple<Number> x)
    {
        var moments = Moments.Of(context, y, x);
        return set.Count == 0 ? Number.Empty
            : double.IsNaN(moments.Slope) ? double.NaN
            : at.IsEmpty ? at
            : moments.LineAt(at.Value);
    }

    [Function(
        "LinRegR2",
        "The share of the variance of `y` that the least-squares line explains.",
        $"LinRegR2{OfTwo}",
        Empty = SkipsPoints)]
    public static Number LinRegR2(EvaluationContext context, TupleSet set, PerTuple<Number> y, PerTuple<Number> x)
    {
        var moments = Moments.Of(context, y, x);
        return set.Count == 0 ? Number.Empty : 1 - (SquaredErrors(context, moments, y, x) / moments.SquaresOfY);
    }

    [Function(
        "LinRegVariance",
        "The mean squared error about the least-squares line, which divides by n - 2.",
        $"LinRegVariance{OfTwo}",
        Empty = SkipsPoints)]
    public static Number LinRegVariance(EvaluationContext context, TupleSet set, PerTuple<Number> y, PerTuple<Number> x)
    {
        var moments = Moments.Of(context, y, x);
        return set.Count == 0 ? Number.Empty
            : moments.Count > 2 ? SquaredErrors(context, moments, y, x) / (moments.Count - 2)
            : double.NaN;
    }

    private static Number Variance(EvaluationContext context, PerTuple<Number> values, int lostDegrees) =>
        Moments.Of(context, values, values) is { Count: > 0 } moments ? moments.Covariance(lostDegrees) : Number.Empty;

    private static Number Covariance(
        EvaluationContext context, PerTuple<Number> y, PerTuple<Number> x, int lostDegrees) =>
        CountEmpties(y) == CountEmpties(x) ? Moments.Of(context, y, x).Covariance(lostDegrees) : Number.Empty;

    private static int CountEmpties(PerTuple<Number> values) =>
        MemoryMarshal.Cast<Number, long>(values.Values).Count(Number.EmptyBits);

    private static Number Root(Number variance) => variance.IsEmpty ? variance : Math.Sqrt(variance.Value);

    private static double SquaredErrors(
        EvaluationContext context, Moments moments, PerTuple<Number> y, PerTuple<Number> x)
    {
        double sum = 0;
        for (int index = 0; index < y.Count; index++)
        {
            context.Spend(1);
            double error = y[index].IsEmpty || x[index].IsEmpty ? 0 : y[index].Value - moments.LineAt(x[index].Value);
            sum += error * error;
        }

        return sum;
    }

    /// <summary>
    /// The means of the pairs that have both values, and the sums of the squares and products of their deviations.
    /// </summary>
    private readonly record struct Moments(
        int Count, double MeanOfX, double MeanOfY, double SquaresOfX, double SquaresOfY, double Products)
    {
        public double Slope => Products / SquaresOfX;

        public static Moments Of(EvaluationContext context, PerTuple<Number> y, PerTuple<Number> x)
        {
            ReadOnlySpan<Number> ys = y.Values, xs = x.Values;
            int count = 0;
            double sumOfX = 0;
            double sumOfY = 0;
            context.Spend(ys.Length);
            for (int index = 0; index < ys.Length; index++)
            {
                if (!ys[index].IsEmpty && !xs[index].IsEmpty)
                {
                    count++;
                    sumOfX += xs[index].Value;
                    sumOfY += ys[index].Value;
                }
            }

            double meanOfX = sumOfX / count;
            double meanOfY = sumOfY / count;
            double squaresOfX = 0;
            double squaresOfY = 0;
            double products = 0;
            context.Spend(ys.Length);
            for (int index = 0; index < ys.Length; index++)
            {
                if (!ys[index].IsEmpty && !xs[index].IsEmpty)
                {
                    double dx = xs[index].Value - meanOfX;
                    double dy = ys[index].Value - meanOfY;
                    squaresOfX += dx * dx;
                    squaresOfY += dy * dy;
                    products += dx * dy;
                }
            }

            return new Moments(count, meanOfX, meanOfY, squaresOfX, squaresOfY, products);
        }

        public double Covariance(int lostDegrees) => Products / (Count - lostDegrees);

        public double LineAt(double x) => MeanOfY + (Slope * (x - MeanOfX));
    }
}
