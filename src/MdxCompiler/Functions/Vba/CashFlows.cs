using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.Vba;

/// <summary>
/// VBA's functions of uneven cash flows. VBA gives them an array, which MDX lacks, so here they take a value over a set
/// of periods.
/// </summary>
[FunctionFamily("Finance")]
internal static class CashFlows
{
    private const string EmptyFlows = "An empty value counts as 0. Empty if all are, or if a rate is.";
    private const string Flows = "IIf([Time].CurrentMember IS [Time].[2019], -100, 70)";

    [Function(
        "NPV",
        "The net present value of a cash flow at the end of each period of a set.",
        "NPV(0.1, [Time].[Year].Members, [Measures].[Profit])",
        Empty = EmptyFlows)]
    public static Number NetPresentValue(double rate, TupleSet periods, PerTuple<Number> value) =>
        HasNone(periods, value) ? Number.Empty : Discounted(value, rate, _ => true) / (1 + rate);

    [Function(
        "IRR",
        "The rate at which the cash flows over a set of periods have no net present value, searched for from `guess`.",
        $"IRR({{[Time].[2019] : [Time].[2021]}}, {Flows})",
        Empty = EmptyFlows)]
    public static Number InternalRate(
        EvaluationContext context, TupleSet periods, PerTuple<Number> value, double guess = RateSearch.UsualGuess)
    {
        return HasNone(periods, value) ? Number.Empty : RateSearch.Find("IRR", Balance, guess);

        double Balance(double rate)
        {
            context.Spend(value.Count);
            return Discounted(value, rate, _ => true);
        }
    }

    [Function(
        "MIRR",
        "The rate of return of cash flows whose payments are financed at one rate and whose receipts are reinvested "
        + "at another.",
            $"MIRR({{[Time].[2019] : [Time].[2021]}}, 0.1, 0.12, {Flows})", Empty = EmptyFlows)]
    public static Number ModifiedInternalRate(
        TupleSet periods, double financeRate, double reinvestRate, PerTuple<Number> value)
    {
        double paid = -Discounted(value, financeRate, flow => flow < 0);
        double received = Discounted(value, reinvestRate, flow => flow > 0);
        return HasNone(periods, value) ? Number.Empty
            : paid == 0 || received == 0 ? throw new EvaluationException(Problems.NoRateOfReturn("MIRR"))
            : (Math.Pow(received / paid, 1.0 / (periods.Count - 1)) * (1 + reinvestRate)) - 1;
    }

    private static bool HasNone(TupleSet periods, PerTuple<Number> flows) =>
        Enumerable.Range(0, periods.Count).All(period => flows[period].IsEmpty);

    /// <summary>The worth of some of the flows at the time of the first.</summary>
    private static double Discounted(PerTuple<Number> flows, double rate, Func<double, bool> counts)
    {
        double worth = 0;
        for (int period = flows.Count - 1; period >= 0; period--)
        {
            worth = (worth / (1 + rate))
                + (!flows[period].IsEmpty && counts(flows[period].Value) ? flows[period].Value : 0);
        }

        return worth;
    }
}
