using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Syntax;

namespace MdxCompiler.Linting;

/// <summary>Finds comparisons that do not compare what they seem to.</summary>
internal static class Comparisons
{
    public static Finding? Check(BoundCall call) => call.Syntax switch
    {
        CallSyntax { IsComparison: true } comparison => CheckComparison(call, comparison),
        CallSyntax { Form: CallForm.SimpleCase } choice => CheckMatches(choice),
        CallSyntax { Form: CallForm.Postfix, Name: "IS NULL" } test
            when call.Arguments is [BoundConstant { Value: Member { IsMeasure: true } }] =>
            new Finding(Problems.MeasureIsNeverNull(), test.Span),
        _ => null,
    };

    private static Finding? CheckComparison(BoundCall call, CallSyntax comparison)
    {
        if (comparison.Arguments.Any(IsNull))
        {
            return new Finding(Problems.ComparesWithNull(comparison.Name), comparison.NameSpan);
        }

        return call.Arguments.All(IsCellOfOtherMember)
            ? new Finding(Problems.ComparesCells(comparison.Name), comparison.NameSpan)
            : null;
    }

    // The arguments are the value, then a match and a result for each WHEN, and perhaps one more result.
    private static Finding? CheckMatches(CallSyntax choice)
    {
        for (int index = 1; index < choice.Arguments.Length - 1; index += 2)
        {
            if (IsNull(choice.Arguments[index]))
            {
                return new Finding(Problems.MatchesNull(), choice.Arguments[index].Span);
            }
        }

        return null;
    }

    private static bool IsNull(ExpressionSyntax operand) => operand is LiteralSyntax { Value: null };

    private static bool IsCellOfOtherMember(BoundExpression operand) => operand switch
    {
        BoundConversion conversion => IsCellOfOtherMember(conversion.Operand),
        BoundCell { Coordinates: [{ Kind: TypeKind.Member } member] } =>
            !member.Type.Hierarchies.Overlaps(HierarchySet.Measures),
        _ => false,
    };
}
