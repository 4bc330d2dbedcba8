using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Syntax;

namespace MdxCompiler.Editing;

/// <summary>Finds what is legal in a bound text but seldom what its author meant.</summary>
internal sealed class FormulaWarnings
{
    private readonly EditedScope scope;
    private readonly DiagnosticBag warnings = new();

    private FormulaWarnings(EditedScope scope) => this.scope = scope;

    private BindingSession Session => scope.Binder.Session;

    public static IReadOnlyList<Diagnostic> Find(EditedScope scope)
    {
        var finder = new FormulaWarnings(scope);
        foreach (FormulaSymbol formula in scope.Formulas)
        {
            finder.Session.Budget.Check();
            finder.CheckSelfReference(formula);
            finder.CheckDimensions(formula);
        }

        finder.CheckComparisons(
            scope.Formulas.Select(formula => formula.Body).OfType<BoundExpression>().Concat(scope.Clauses));
        return finder.warnings.Items;
    }

    private static bool IsCellOfOtherMember(BoundExpression operand) => operand switch
    {
        BoundConversion conversion => IsCellOfOtherMember(conversion.Operand),
        BoundCell { Coordinates: [{ Kind: TypeKind.Member } member] } =>
            !member.Type.Hierarchies.Overlaps(HierarchySet.Measures),
        _ => false,
    };

    private void Warn(Problem problem, TextSpan span) => warnings.Report(problem, scope.Binder.Source, span);

    private void CheckSelfReference(FormulaSymbol formula)
    {
        if (new SelfReference(Session, formula).Find() is var (syntax, member))
        {
            Warn(
                Problems.RefersToItself(member == formula.Member ? null : Session.Members.UniqueNameOf(member)),
                syntax.Span);
        }
    }

    private void CheckDimensions(FormulaSymbol formula)
    {
        HashSet<Dimension> seen = [Session.Members.HierarchyOf(formula.Member).Dimension];
        string home = seen.Single().UniqueName;
        foreach (NameReference reference in formula.Member.IsMeasure ? [] : scope.References)
        {
            TextSpan span = reference.Segments[0].Span.Through(reference.Segments[^1].Span);
            bool isInFormula = span.Start >= formula.Syntax.Span.Start && span.End <= formula.Syntax.Span.End;
            if (isInFormula && DimensionOf(reference.Target) is { } dimension && seen.Add(dimension))
            {
                Warn(Problems.MixesDimensions(home, dimension.UniqueName), span);
            }
        }
    }

    private Dimension? DimensionOf(object target) => target switch
    {
        Dimension dimension => dimension,
        Hierarchy hierarchy => hierarchy.Dimension,
        Level level => level.Hierarchy.Dimension,
        Member member => Session.Members.HierarchyOf(member).Dimension,
        SetSymbol { Body: { } set } => scope.Binder.HierarchyOf(set.Type.Hierarchies)?.Dimension,
        _ => null,
    };

    private void CheckComparisons(IEnumerable<BoundExpression> roots)
    {
        // A function may bind one argument into several places, so the tree can be a graph.
        HashSet<BoundExpression> seen = new(ReferenceEqualityComparer.Instance);
        var pending = new Stack<BoundExpression>(roots);
        while (pending.TryPop(out BoundExpression? expression))
        {
            expression.Children.Where(seen.Add).Reverse().ToList().ForEach(pending.Push);
            if (expression is BoundCall { Syntax: CallSyntax { Form: CallForm.Infix, Name: "<" or "<=" or ">" or ">=" or "=" or "<>" } comparison } call
                && call.Arguments.All(IsCellOfOtherMember))
            {
                string advice = comparison.Name is "=" or "<>"
                    ? "Use IS to test for the same member."
                    : "To tell which comes first, compare their Rank, Key or StartDate.";
                Warn(Problems.ComparesCells(comparison.Name, advice), comparison.NameSpan);
            }
        }
    }
}
