using System.Runtime.CompilerServices;
using MdxCompiler.Binding;
using MdxCompiler.Model;

namespace MdxCompiler.Functions.Sets;

/// <summary>
/// The hierarchies in which a query's calculated measures name a member, or step from one to another. As in Mondrian,
/// <c>NonEmptyCrossJoin</c> takes facts anywhere in those as a sign that a tuple may have a value.
/// </summary>
internal static class MovedHierarchies
{
    /// <param name="session">The query.</param>
    /// <param name="crossjoin">The call that is asking. A measure that it is part of has no say.</param>
    public static HierarchySet Of(BindingSession session, BoundCall crossjoin)
    {
        IEnumerable<BoundExpression> formulas = session.Reached
            .Where(formula => formula.Member.IsMeasure)
            .Select(formula => formula.Body!)
            .Where(body => !Holds(body, crossjoin));
        return HierarchySet.Union(formulas.Select(MovedBy)) - HierarchySet.Measures;
    }

    private static bool Holds(BoundExpression expression, BoundCall part)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return ReferenceEquals(expression, part) || expression.Children.Any(child => Holds(child, part));
    }

    private static HierarchySet MovedBy(BoundExpression expression)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        bool moves = expression.Kind == TypeKind.Member && expression switch
        {
            BoundConstant => true,
            BoundCall step => step.Arguments.Any(argument => argument.Kind == TypeKind.Member),
            _ => false,
        };
        return HierarchySet.Union(expression.Children.Select(MovedBy))
            | (moves ? expression.Type.Hierarchies : default);
    }
}
