using MdxCompiler.Model;
using MdxCompiler.Syntax;

namespace MdxCompiler.Binding;

/// <summary>An expression with its names resolved, its type known and its conversions spelled out.</summary>
internal abstract record BoundExpression(ExpressionSyntax Syntax, MdxType Type)
{
    public TypeKind Kind => Type.Kind;

    public virtual ImmutableArray<BoundExpression> Children => [];

    /// <summary>
    /// Whether this is a call that is declared to give any value, as <c>Get</c> is, and that only its column makes a
    /// number or a date. Mondrian knows no such type, so a misuse of it must fail no more than the cell.
    /// </summary>
    public bool IsNarrowed =>
        this is BoundCall { Function.Result: TypeKind.Value } && (Type.IsNumeric || Kind == TypeKind.Date);

    /// <summary>Whether this is a member that is current already, so that a tuple with it moves nothing.</summary>
    public bool IsCurrentMember =>
        this is BoundConversion { Operand.Kind: TypeKind.Hierarchy } || Calls(FunctionTraits.CurrentMember);

    /// <summary>Whether this is a call of a function that has the trait.</summary>
    public bool Calls(FunctionTraits trait) => this is BoundCall call && call.Function.Has(trait);
}

internal sealed record BoundError(ExpressionSyntax Syntax) : BoundExpression(Syntax, TypeKind.Error);

internal sealed record BoundOmitted(ExpressionSyntax Syntax) : BoundExpression(Syntax, TypeKind.Omitted);

/// <summary>
/// A literal, a named member, level, hierarchy or dimension, or a keyword: its text at first, its enum value once
/// matched.
/// </summary>
internal sealed record BoundConstant(ExpressionSyntax Syntax, MdxType Type, object? Value)
    : BoundExpression(Syntax, Type);

internal sealed record BoundNamedSet(ExpressionSyntax Syntax, MdxType Type, SetSymbol Symbol)
    : BoundExpression(Syntax, Type);

/// <summary>An operand in another type; a hierarchy converts to its current member.</summary>
internal sealed record BoundConversion(MdxType Type, BoundExpression Operand) : BoundExpression(Operand.Syntax, Type)
{
    public override ImmutableArray<BoundExpression> Children => [Operand];
}

/// <summary>A tuple written out; each part is a member or a tuple.</summary>
internal sealed record BoundTuple(ExpressionSyntax Syntax, MdxType Type, ImmutableArray<BoundExpression> Parts)
    : BoundExpression(Syntax, Type)
{
    public override ImmutableArray<BoundExpression> Children => Parts;
}

/// <summary>The value of the current cell with some members, or tuples, put in place of the current ones.</summary>
internal sealed record BoundCell(ExpressionSyntax Syntax, MdxType Type, ImmutableArray<BoundExpression> Coordinates)
    : BoundExpression(Syntax, Type)
{
    public override ImmutableArray<BoundExpression> Children => Coordinates;

    /// <summary>The measure, where the coordinates name it outright.</summary>
    public Member? Measure
    {
        get
        {
            foreach (BoundExpression coordinate in Coordinates)
            {
                if (coordinate is BoundConstant { Value: Member { IsMeasure: true } measure })
                {
                    return measure;
                }
            }

            return null;
        }
    }
}

/// <summary>A call, with one argument for each parameter, converted to its type.</summary>
internal sealed record BoundCall(
    ExpressionSyntax Syntax, MdxType Type, FunctionDefinition Function, ImmutableArray<BoundExpression> Arguments)
    : BoundExpression(Syntax, Type)
{
    public override ImmutableArray<BoundExpression> Children => Arguments;

    public BoundExpression this[int index] => Arguments[index];
}
