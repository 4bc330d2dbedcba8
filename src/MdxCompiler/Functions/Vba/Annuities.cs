namespace MdxCompiler.Functions.Vba;

/// <summary>
/// VBA's functions of a loan or saving with equal payments. Each solves for one term of the same balance:
/// present value, payments and future value, all carried to the end, sum to zero.
/// </summary>
[FunctionFamily("Finance")]
internal static class Annuities
{
    private const string Conventions =
        " Money paid out is negative; `due` moves the payments to the start of each period.";

    [Function(
        "FV",
        "The future value of equal payments and a present value, at a rate for each period." + Conventions,
        "FV(0.04, 12, -150)")]
    public static double FutureValue(
        double rate, double periods, double payment, double presentValue = 0, bool due = false) =>
        -((presentValue * Math.Pow(1 + rate, periods)) + (payment * Accumulated(rate, periods, due)));

    [Function("PV", "The present value of equal payments and a future value." + Conventions, "PV(0.03, 20, -75)")]
    public static double PresentValue(
        double rate, double periods, double payment, double futureValue = 0, bool due = false) =>
        -(futureValue + (payment * Accumulated(rate, periods, due))) / Math.Pow(1 + rate, periods);

    [Function("Pmt", "The payment for each period of a loan." + Conventions, "Pmt(0.006, 48, 18000)")]
    public static double Payment(
        double rate, double periods, double presentValue, double futureValue = 0, bool due = false) =>
        -(futureValue + (presentValue * Math.Pow(1 + rate, periods))) / Accumulated(rate, periods, due);

    [Function(
        "IPmt",
        "The interest in one payment of a loan, counting periods from 1." + Conventions,
        "IPmt(0.006, 2, 48, 18000)")]
    public static double Interest(
        double rate, double period, double periods, double presentValue, double futureValue = 0, bool due = false) =>
        InterestIn("IPmt", rate, period, periods, presentValue, futureValue, due);

    [Function(
        "PPmt",
        "The principal in one payment of a loan, counting periods from 1." + Conventions,
        "PPmt(0.006, 2, 48, 18000)")]
    public static double Principal(
        double rate, double period, double periods, double presentValue, double futureValue = 0, bool due = false) =>
        Payment(rate, periods, presentValue, futureValue, due) - InterestIn(
            "PPmt", rate, period, periods, presentValue, futureValue, due);

    [Function("NPer", "The number of periods that a loan takes to repay." + Conventions, "NPer(0.01, -300, 7000)")]
    public static double Periods(
        double rate, double payment, double presentValue, double futureValue = 0, bool due = false)
    {
        double perpetuity = payment * (due ? 1 + rate : 1) / rate;
        return rate == 0
            ? -(presentValue + futureValue) / payment
            : Math.Log((perpetuity - futureValue) / (perpetuity + presentValue)) / Math.Log(1 + rate);
    }

    [Function(
        "Rate",
        "The interest rate for each period of a loan, searched for from `guess`." + Conventions,
        "Rate(36, -330, 10000)",
        IsExpensive = true)]
    public static double Rate(
        double periods,
        double payment,
        double presentValue,
        double futureValue = 0,
        bool due = false,
        double guess = RateSearch.UsualGuess) => periods > 0
        ? RateSearch.Find("Rate", rate => FutureValue(rate, periods, payment, presentValue, due) - futureValue, guess)
        : throw Require.Invalid("Rate", $"periods must be more than 0, but is {periods}.");

    /// <summary>What a payment of 1 in each period has grown to at the end.</summary>
    private static double Accumulated(double rate, double periods, bool due) =>
        1 + rate == 1 ? periods : (Math.Pow(1 + rate, periods) - 1) / rate * (due ? 1 + rate : 1);

    private static double InterestIn(
        string function, double rate, double period, double periods, double presentValue, double futureValue, bool due)
    {
        if (!(period > 0 && period < periods + 1))
        {
            throw Require.Invalid(function, $"period must be from 1 to {periods}, but is {period}.");
        }

        // A payment in advance covers the interest of the period before, of which the first has none.
        double balance =
            FutureValue(rate, period - 1, Payment(rate, periods, presentValue, futureValue, due), presentValue, due);
        return !due ? balance * rate : period == 1 ? 0 : balance * rate / (1 + rate);
    }
}
