using MdxCompiler.Binding;
using MdxCompiler.Ir;
using MdxCompiler.Lowering;
using MdxCompiler.Syntax;

namespace MdxCompiler.Functions;

/// <summary>A function that controls the evaluation of its arguments, and so lowers to IR itself.</summary>
internal class SpecialForm(
    string name,
    CallForm form,
    TypeKind result,
    ImmutableArray<Parameter> parameters,
    string description,
    string example)
    : LowerableFunction(name, form, description, example)
{
    public override ImmutableArray<Parameter> Parameters => parameters;

    public override TypeKind Result => result;

    /// <summary>
    /// Replaces the usual way to finish binding. It may return any bound expression, and then nothing need be lowered.
    /// </summary>
    public Func<BoundCall, Binder, BoundExpression>? Binding { get; init; }

    public Func<BoundCall, Lowerer, IrNode>? Lowering { get; init; }

    public override BoundExpression Bind(
        Binder binder, ExpressionSyntax syntax, ImmutableArray<BoundExpression> arguments)
    {
        var call = (BoundCall)base.Bind(binder, syntax, arguments);
        return Binding is null ? call : Binding(call, binder);
    }

    public override IrNode Lower(BoundCall call, Lowerer ir) => Lowering!(call, ir);
}

/// <summary>The parameters that many special forms share.</summary>
internal static class Takes
{
    public static Parameter Set => new("set", TypeKind.Set);

    /// <summary>A number to evaluate at each tuple; the current cell if left out.</summary>
    public static Parameter Number => new("value", TypeKind.Number, DefaultArgument.CurrentCell);

    public static Parameter Condition => new("condition", TypeKind.Logical);

    public static Parameter Any(string name) => new(name, TypeKind.Any);

    public static Parameter Many(string name, TypeKind kind = TypeKind.Any) =>
        new(name, kind, DefaultArgument.Omitted) { IsRepeated = true };

    public static Parameter Keyword<T>(string name)
        where T : struct, Enum => new(name, TypeKind.Symbol, DefaultArgument.Omitted) { Keywords = typeof(T) };
}
