using MdxCompiler.Diagnostics;
using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>A copy of a query's code, with the same entries, which notes where each failure is written.</summary>
/// <param name="CreateUnit">Makes the code for one context.</param>
/// <param name="Formulas">The whole formula of each calculated member.</param>
internal sealed record LocatingCode(UnitFactory CreateUnit, IReadOnlyDictionary<Member, FormulaPlace> Formulas);

/// <summary>
/// Finds the member and the place in its formula that a run-time error comes from. Ordinary code knows no places, so
/// that it pays nothing for them: the work that has failed is done again, in code that does.
/// </summary>
internal sealed class FailureLocator(EvaluationContext context)
{
    private LocatingCode? code;
    private QueryUnit? unit;
    private Diagnostic? lastRecursion;

    /// <summary>The failure with its place, if it has one.</summary>
    /// <param name="failure">What went wrong.</param>
    /// <param name="repeat">Does the same work again from the current members, which this leaves undefined.</param>
    public Diagnostic Locate(EvaluationException failure, Action repeat)
    {
        // Endless recursion is slow to unwind, and any place in its cycle is as good as another.
        if (failure.IsLimit && lastRecursion?.Problem == failure.Diagnostics[0].Problem)
        {
            return lastRecursion;
        }

        Diagnostic located = Search(failure, repeat);
        lastRecursion = failure.IsLimit ? located : lastRecursion;
        return located;
    }

    private Diagnostic Search(EvaluationException failure, Action repeat)
    {
        Problem problem = failure.Diagnostics[0].Problem;
        Member outermost = HighestInSolveOrder();
        QueryUnit ordinary = context.Unit;
        FormulaPlace? place = null;
        try
        {
            code ??= context.Program.GetLocatingCode(context.Settings.Budget);
            context.Unit = unit ??= code.CreateUnit(context);
            repeat();
        }
        catch (EvaluationException again)
        {
            // A host's function need not fail twice in the same way.
            place = again.Diagnostics[0].Code == problem.Code ? again.Place : null;
        }
        catch (MdxLimitException)
        {
            // The failure itself matters more than its place. The next check of the budget still ends the query.
        }
        finally
        {
            context.Unit = ordinary;
        }

        place ??= code?.Formulas.GetValueOrDefault(outermost);
        return place?.Describe(problem) ?? failure.Diagnostics[0];
    }

    private Member HighestInSolveOrder() =>
        context.Current.Where(member => member.IsCalculated)
            .DefaultIfEmpty()
            .MaxBy(member => member.IsCalculated ? context.Members[member].SolveOrder : 0);
}
