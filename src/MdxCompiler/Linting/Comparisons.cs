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
        CallSyntax { IsComparison: true } comparison when call.Arguments.Length == 2 =>
            CheckComparison(call, comparison) ?? CheckTexts(comparison.Arguments),
        CallSyntax { Form: CallForm.Infix, Name: "MATCHES" } match => CheckTexts(match.Arguments),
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

        return call.Arguments.Count(IsCellOfOtherMember) switch
        {
            2 => new Finding(Problems.ComparesCells(comparison.Name), comparison.NameSpan),
            1 when comparison.Arguments.Any(side => side is LiteralSyntax { Value: string }) =>
                new Finding(Problems.ComparesCellWithText(comparison.Name), comparison.NameSpan),
            _ => null,
        };
    }

    private static Finding? CheckTexts(ImmutableArray<ExpressionSyntax> operands)
    {
        foreach (ExpressionSyntax operand in operands)
        {
            if (operand is LiteralSyntax { Value: string text } && text.Any(Lookalikes.IsHidden))
            {
                string character = Lookalikes.Describe(text.First(Lookalikes.IsHidden))!;
                return new Finding(Problems.HiddenCharacter(character), operand.Span);
            }
        }

        return null;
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

            if (CheckTexts([choice.Arguments[index]]) is { } finding)
            {
                return finding;
            }
        }

        return null;
    }

    private static bool IsNull(ExpressionSyntax operand) =>
        operand is CallSyntax { Form: CallForm.Parentheses, Arguments: [var inner] }
            ? IsNull(inner)
            : operand is LiteralSyntax { Value: null };

    private static bool IsCellOfOtherMember(BoundExpression operand) => operand switch
    {
        BoundConversion conversion => IsCellOfOtherMember(conversion.Operand),
        BoundCell { Coordinates: [{ Kind: TypeKind.Member } member] } =>
            !member.Type.Hierarchies.Overlaps(HierarchySet.Measures),
        _ => false,
    };
}
