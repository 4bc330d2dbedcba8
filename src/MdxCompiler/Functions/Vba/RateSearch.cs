using MdxCompiler.Diagnostics;

namespace MdxCompiler.Functions.Vba;

/// <summary>
/// Finds the interest rate at which a balance is zero: steps away from a guess until the sign changes, then bisects.
/// </summary>
internal static class RateSearch
{
    public const double UsualGuess = 0.1;

    // Steps are in the logarithm of 1 + rate, which keeps the rate above -100%. The last reaches a rate of about 1e14.
    private const double FirstStep = 0.01;
    private const double Growth = 1.5;
    private const int Steps = 21;
    private const int Halvings = 64;

    public static double Find(string function, Func<double, double> balance, double guess)
    {
        if (!(guess > -1 && double.IsFinite(guess)))
        {
            throw Require.Invalid(function, $"guess must be more than -1, but is {guess}.");
        }

        double atGuess = balance(guess);
        double step = FirstStep;
        for (int i = 0; i < Steps && atGuess != 0; i++, step *= Growth)
        {
            foreach (double other in (ReadOnlySpan<double>)
            [
                ((1 + guess) * Math.Exp(step)) - 1,
                ((1 + guess) * Math.Exp(-step)) - 1
            ])
            {
                if (HaveOppositeSigns(atGuess, balance(other)))
                {
                    return Bisect(balance, guess, atGuess, other);
                }
            }
        }

        return atGuess == 0 ? guess : throw new EvaluationException(Problems.NoRateOfReturn(function));
    }

    private static bool HaveOppositeSigns(double left, double right) =>
        (left < 0 && right > 0) || (left > 0 && right < 0);

    private static double Bisect(Func<double, double> balance, double near, double atNear, double far)
    {
        for (int i = 0; i < Halvings; i++)
        {
            double middle = (near + far) / 2;
            (near, far) = HaveOppositeSigns(atNear, balance(middle)) ? (near, middle) : (middle, far);
        }

        return near;
    }
}
