using System.Runtime.CompilerServices;
using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Syntax;

namespace MdxCompiler.Linting;

/// <summary>
/// Looks for a way from a member's formula back to the member on which no other hierarchy moves.
/// It errs towards silence: recursion through a tuple or over a set may well end.
/// </summary>
internal sealed class SelfReference(BindingSession session, FormulaSymbol formula)
{
    private readonly HashSet<Member> followed = [];
    private readonly HashSet<BoundExpression> seen = new(ReferenceEqualityComparer.Instance);

    /// <summary>A warning at the place in the formula where such a way starts.</summary>
    public Finding? Check() => Find(formula.Body) is var (syntax, member)
        ? new Finding(
            Problems.RefersToItself(member == formula.Member ? null : session.Members.UniqueNameOf(member)),
            syntax.Span)
        : null;

    private static bool KeepsContext(BoundCall call) =>
        !call.Function.Has(FunctionTraits.ControlsEvaluation)
        && call.Arguments.All(argument => argument.Kind != TypeKind.Set);

    /// <summary>The members that a set in braces lists one by one.</summary>
    private static IEnumerable<BoundExpression> Listed(BoundExpression set) => set switch
    {
        BoundConstant => [set],
        BoundConversion or BoundTuple { Parts.Length: 1 } or BoundCall { Function.Form: CallForm.Braces } =>
            set.Children.SelectMany(Listed),
        _ => [],
    };

    private (ExpressionSyntax Syntax, Member Member)? Find(BoundExpression? expression) => expression switch
    {
        null => null,
        _ when !IsNew(expression) => null,
        BoundCell cell =>
            cell.Coordinates.Where(coordinate => !coordinate.IsCurrentMember).ToArray() is [var moved]
                ? Follow(moved)
                : null,
        BoundCall { Arguments: [{ Kind: TypeKind.Set } set, BoundOmitted or BoundCell { Coordinates: [] }] } =>
            First(Listed(set).Select(Follow)),
        BoundCall call when !KeepsContext(call) => null,
        _ => First(expression.Children.Select(Find)),
    };

    private static (ExpressionSyntax Syntax, Member Member)? First(IEnumerable<(ExpressionSyntax, Member)?> ways) =>
        ways.FirstOrDefault(way => way is not null);

    private (ExpressionSyntax Syntax, Member Member)? Follow(BoundExpression coordinate) =>
        coordinate is BoundConstant { Value: Member { IsCalculated: true } member } && LeadsBack(member)
            ? (coordinate.Syntax, member)
            : null;

    private bool IsNew(BoundExpression expression)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        session.Budget.Check();
        return seen.Add(expression);
    }

    private bool LeadsBack(Member member) =>
        member == formula.Member
        || (member.Hierarchy == formula.Member.Hierarchy
            && followed.Add(member)
            && Find(session.FormulaOf(member).Body) is not null);
}
