using MdxCompiler.Binding;
using MdxCompiler.Ir;
using MdxCompiler.Lowering;

namespace MdxCompiler.Functions.Sets;

/// <summary>The argument by which tuples are ranked: a number, a date or a text.</summary>
internal static class RankedValue
{
    public static Parameter Parameter => new("value", TypeKind.Value);

    /// <summary>A plain number wherever it cannot be anything else, since numbers have faster sorts.</summary>
    public static IrNode Lower(BoundExpression value, Lowerer ir) => ir.Lower(value switch
    {
        BoundConversion { Operand.Type.IsNumeric: true } boxed => boxed.Operand,
        BoundCell cell when AllCellsAreNumbers(ir.Session) => cell with { Type = TypeKind.Number },
        _ => value,
    });

    private static bool AllCellsAreNumbers(BindingSession session) =>
        session.Reached.All(formula => formula.Body!.Type.IsNumeric);
}
