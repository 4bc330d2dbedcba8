using System.Runtime.CompilerServices;
using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Syntax;

namespace MdxCompiler.Linting;

/// <summary>
/// Finds the arithmetic that gives a shown member a value where there are no facts, so that <c>NON EMPTY</c> keeps rows
/// of -100% or Infinity. <c>a / b - 1</c> does, as <c>empty - 1</c> is -1, and so does <c>1 / b</c>.
/// It errs towards silence: a condition may be a guard, and <c>+ 0</c> asks for those rows.
/// </summary>
/// <param name="session">The compilation.</param>
/// <param name="filtered">The hierarchies on the axes that have <c>NON EMPTY</c>.</param>
internal sealed class EmptyRows(BindingSession session, HierarchySet filtered)
{
    private static readonly Outcome Unknown = new(Presence.Unknown);
    private static readonly Outcome WithFacts = new(Presence.WithFacts);
    private static readonly Outcome WithFactsElsewhere = new(Presence.WithFactsElsewhere);
    private static readonly Outcome Always = new(Presence.Always);

    private readonly Dictionary<Member, Outcome> formulas = [];

    /// <summary>Where an expression has a value.</summary>
    private enum Presence
    {
        Unknown,

        /// <summary>Only where there are facts.</summary>
        WithFacts,

        /// <summary>Also where only another row has facts, such as the total or the period before.</summary>
        WithFactsElsewhere,
        Always,
    }

    public static void Check(BoundQuery query)
    {
        if (query.Session.Reached.Count == 0 || !query.Axes.Any(axis => axis.NonEmpty))
        {
            return;
        }

        var rows = new EmptyRows(
            query.Session,
            HierarchySet.Union(query.Axes.Where(axis => axis.NonEmpty).Select(axis => axis.Set.Type.Hierarchies)));
        foreach (Member member in ShownBy(query))
        {
            rows.Check(member);
        }
    }

    /// <summary>Warns if this calculated member would keep empty rows.</summary>
    public void Check(Member member)
    {
        if (Of(member).Cause is var (problem, source, span))
        {
            session.Diagnostics.Report(problem, source, span);
        }
    }

    // The calculated members that the axes and the slicer list; not those that they only sort or filter by.
    private static IEnumerable<Member> ShownBy(BoundQuery query)
    {
        HashSet<SetSymbol> sets = [];
        Stack<BoundExpression?> pending = new([query.Slicer, .. query.Axes.Select(axis => axis.Set)]);
        while (pending.TryPop(out BoundExpression? expression))
        {
            if (expression is BoundConstant { Value: Member { IsCalculated: true } member })
            {
                yield return member;
            }
            else if (expression is BoundNamedSet set && sets.Add(set.Symbol))
            {
                pending.Push(set.Symbol.Body);
            }
            else if (expression is { Type.IsScalar: false })
            {
                foreach (BoundExpression child in expression.Children)
                {
                    pending.Push(child);
                }
            }
        }
    }

    private static bool IsNonZeroNumber(BoundExpression operand) =>
        operand is BoundCall { Function.Form: CallForm.Prefix } negation
            ? IsNonZeroNumber(negation[0])
            : operand is BoundConstant { Value: Number { Value: not 0 } };

    private static bool IsConstant(BoundExpression argument) =>
        argument is BoundConstant or BoundOmitted or BoundConversion { Operand: BoundConstant };

    private static Outcome Blame(BoundCall call, SourceText source, Problem problem) =>
        new(Presence.Always, new Cause(problem, source, (call.Syntax as CallSyntax)?.NameSpan ?? call.Syntax.Span));

    // The entry is unknown while the formula is being looked at, which ends a cycle.
    private Outcome Of(Member member)
    {
        if (formulas.TryAdd(member, Unknown) && session.FormulaOf(member) is { Body: { } body } formula)
        {
            formulas[member] = Of(body, formula.Binder.Source);
        }

        return formulas[member];
    }

    private Outcome Of(BoundExpression expression, SourceText source)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return expression switch
        {
            BoundConstant { Value: Number } => Always,
            BoundConversion conversion => Of(conversion.Operand, source),
            BoundCell cell => OfCell(cell),
            BoundCall { Function: { Form: CallForm.Infix, Name: "+" or "-" } } sum => OfSum(sum, source),
            BoundCall { Function: { Form: CallForm.Infix, Name: "*" } } product => OfProduct(product, source),
            BoundCall { Function: { Form: CallForm.Infix, Name: "/" } } ratio => OfRatio(ratio, source),
            BoundCall call => OfFunction(call, source),
            _ => Unknown,
        };
    }

    private Outcome OfCell(BoundCell cell)
    {
        Outcome value = cell.Measure is Member { IsCalculated: true } measure ? Of(measure) : WithFacts;
        bool leavesRow = cell.Coordinates.Any(coordinate =>
            !coordinate.IsCurrentMember && (coordinate.Type.Hierarchies - HierarchySet.Measures).Overlaps(filtered));
        return value == WithFacts && leavesRow ? WithFactsElsewhere : value;
    }

    private Outcome OfSum(BoundCall sum, SourceText source)
    {
        Outcome left = Of(sum[0], source);
        Outcome right = Of(sum[1], source);
        if ((left.NeedsFacts && IsNonZeroNumber(sum[1])) || (right.NeedsFacts && IsNonZeroNumber(sum[0])))
        {
            return Blame(sum, source, Problems.ConstantKeepsEmptyRows(sum.Function.Name));
        }

        return (left.Presence, right.Presence) switch
        {
            (Presence.Always, _) or (_, Presence.Always) => new Outcome(Presence.Always, left.Cause ?? right.Cause),
            (Presence.Unknown, _) or (_, Presence.Unknown) => Unknown,
            (Presence.WithFacts, Presence.WithFacts) => WithFacts,
            _ => WithFactsElsewhere,
        };
    }

    private Outcome OfProduct(BoundCall product, SourceText source)
    {
        Outcome left = Of(product[0], source);
        Outcome right = Of(product[1], source);
        return (left.Presence, right.Presence) switch
        {
            (Presence.WithFacts, _) or (_, Presence.WithFacts) => WithFacts,
            (Presence.Always, Presence.Always) => new Outcome(Presence.Always, left.Cause ?? right.Cause),
            (Presence.Always, _) => right,
            (_, Presence.Always) => left,
            _ => Unknown,
        };
    }

    private Outcome OfRatio(BoundCall ratio, SourceText source)
    {
        Outcome numerator = Of(ratio[0], source);
        return numerator is { Presence: Presence.Always or Presence.WithFactsElsewhere, Cause: null }
            && Of(ratio[1], source) == WithFacts
            ? Blame(ratio, source, Problems.RatioKeepsEmptyRows())
            : numerator;
    }

    private Outcome OfFunction(BoundCall call, SourceText source) => call switch
    {
        _ when call.Calls(FunctionTraits.Coalesces) =>
            call.Arguments[^1] is BoundConstant { Value: Number } ? Always : Unknown,

        // Count(set)
        { Kind: TypeKind.Integer, Arguments: [{ Kind: TypeKind.Set }, ..] } => Always,

        // Sum(set, value)
        { Kind: TypeKind.Number, Arguments: [{ Kind: TypeKind.Set }, { Kind: TypeKind.Number } value] } =>
            Of(value, source).NeedsFacts ? WithFacts : Unknown,

        // IIf(condition, value, NULL), or a CASE without ELSE
        { Function.Result: TypeKind.Any }
            when call.Arguments.Any(arm => arm is BoundConversion { Operand.Kind: TypeKind.Null }) => WithFacts,

        // Abs(value) and Round(value, 2)
        { Function.Result: TypeKind.Number, Arguments: [{ Type.IsNumeric: true } value, .. var others] }
            when others.All(IsConstant) && !call.Calls(FunctionTraits.ControlsEvaluation) => Of(value, source),
        _ => Unknown,
    };

    private sealed record Cause(Problem Problem, SourceText Source, TextSpan Span);

    private readonly record struct Outcome(Presence Presence, Cause? Cause = null)
    {
        public bool NeedsFacts => Presence is Presence.WithFacts or Presence.WithFactsElsewhere;
    }
}
