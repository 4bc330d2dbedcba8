using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Syntax;

namespace MdxCompiler.Linting;

/// <summary>
/// Finds <c>Max(a, b)</c>, <c>Sum(a, b)</c> and their kin, written as in a spreadsheet. MDX takes the measure
/// <c>a</c> for a set of one member, and then evaluates <c>b</c>, which does not look at it.
/// </summary>
internal static class IgnoredArguments
{
    public static Finding? Check(BoundCall call)
    {
        if (call is not { Arguments: [BoundConversion { Operand: BoundTuple first }, var second], Type.IsScalar: true }
            || call.Syntax is not CallSyntax { Form: CallForm.Function, Arguments.IsEmpty: false } syntax
            || syntax.Arguments[0] is CallSyntax { Form: CallForm.Braces }
            || call.Function.Parameters is not [{ Kind: TypeKind.Set }, { Default: not DefaultArgument.Required }])
        {
            return null;
        }

        // Of a tuple that has a measure, that measure is what the author wanted the value of.
        bool hasMeasure = first.Type.Shape.Contains(HierarchySet.Measures);
        if (second is BoundOmitted)
        {
            bool counts = hasMeasure && call.Kind == TypeKind.Integer;
            return counts ? new Finding(Problems.CountsOneMeasure(), syntax.NameSpan) : null;
        }

        return second.Type.IsScalar && Overrides(second, hasMeasure ? HierarchySet.Measures : first.Type.Hierarchies)
            ? new Finding(Problems.FirstArgumentIgnored(call.Function.Name), syntax.NameSpan)
            : null;
    }

    // Whether the value is sure not to depend on the current members of these hierarchies.
    private static bool Overrides(BoundExpression value, HierarchySet hierarchies)
    {
        Stack<BoundExpression> pending = new([value]);
        while (pending.TryPop(out BoundExpression? expression))
        {
            switch (expression)
            {
                case BoundCell cell when hierarchies - FixedBy(cell) != HierarchySet.None:
                    return false;
                case BoundCell:
                    break;

                // A function may put the current cell in the place of an argument that is left out.
                case BoundOmitted:
                case { Type.IsScalar: false } when expression.Type.Hierarchies.Overlaps(hierarchies):
                    return false;
                default:
                    expression.Children.ToList().ForEach(pending.Push);
                    break;
            }
        }

        return true;
    }

    private static HierarchySet FixedBy(BoundCell cell) =>
        HierarchySet.Union(cell.Coordinates.OfType<BoundConstant>().Select(member => member.Type.Hierarchies));
}
