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
    private const int MaxHints = 16;

    private readonly Dictionary<(string Name, object Scope), string> hints = [];
    private LocatingCode? code;
    private QueryUnit? unit;
    private Diagnostic? lastRecursion;

    /// <summary>Whether the locating code has been made, so that <see cref="Attempt"/> costs no planning.</summary>
    public bool IsReady => unit is not null;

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

    /// <summary>Does work that is likely to fail in the locating code at once, which saves failing twice.</summary>
    /// <returns>The failure with its place; null if the work has succeeded.</returns>
    public Diagnostic? Attempt(Action work)
    {
        Member outermost = HighestInSolveOrder();
        return Run(work) is { } failure ? Describe(failure, failure.Place, outermost) : null;
    }

    /// <summary>The hint for a name that a scope does not have. Many cells tend to miss the same one.</summary>
    public string Hint(string name, object scope, IEnumerable<string> candidates)
    {
        if (!hints.TryGetValue((name, scope), out string? hint))
        {
            hint = Spelling.Hint(name, candidates);
            if (hints.Count < MaxHints)
            {
                hints.Add((name, scope), hint);
            }
        }

        return hint;
    }

    private Diagnostic Search(EvaluationException failure, Action repeat)
    {
        Member outermost = HighestInSolveOrder();
        EvaluationException? again = null;
        try
        {
            again = Run(repeat);
        }
        catch (MdxLimitException)
        {
            // The failure itself matters more than its place. The next check of the budget still ends the query.
        }

        // A host's function need not fail twice in the same way.
        bool isSame = again?.Diagnostics[0].Code == failure.Diagnostics[0].Code;
        return Describe(failure, isSame ? again!.Place : null, outermost);
    }

    private EvaluationException? Run(Action work)
    {
        QueryUnit ordinary = context.Unit;
        try
        {
            code ??= context.Program.GetLocatingCode(context.Settings.Budget);
            context.Unit = unit ??= code.CreateUnit(context);
            work();
            return null;
        }
        catch (EvaluationException failure)
        {
            return failure;
        }
        finally
        {
            context.Unit = ordinary;
        }
    }

    private Diagnostic Describe(EvaluationException failure, FormulaPlace? place, Member outermost) =>
        (place ?? code?.Formulas.GetValueOrDefault(outermost))?.Describe(failure.Diagnostics[0].Problem)
        ?? failure.Diagnostics[0];

    private Member HighestInSolveOrder() =>
        context.Current.Where(member => member.IsCalculated)
            .DefaultIfEmpty()
            .MaxBy(member => member.IsCalculated ? context.Members[member].SolveOrder : 0);
}
