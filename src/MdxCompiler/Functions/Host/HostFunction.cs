using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Ir;
using MdxCompiler.Lowering;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Functions.Host;

/// <summary>
/// The definition behind an <see cref="MdxFunction"/>. It travels in a slot, so generated code never refers to the
/// host's assembly.
/// </summary>
internal sealed class HostFunction(string name, string description, HostDelegate body, bool isPure)
    : LowerableFunction(name, CallForm.Function, description, example: "")
{
    // A host's code may be slow, so the deadline is looked at after every few calls.
    private const int WorkOfCall = 2 * EvaluationContext.LoopStride;

    public bool IsPure => isPure;

    public override ImmutableArray<Parameter> Parameters => body.Parameters;

    public override TypeKind Result => body.Result;

    private HostDelegate Body => body;

    /// <summary>
    /// The host's functions and the built-in ones. The host's come first, and so win a tie between overloads.
    /// </summary>
    public static Func<FunctionTable> TableOf(IReadOnlyList<MdxFunction> functions)
    {
        FunctionDefinition[] own = [.. functions.Select(function => function.Definition)];
        var table = new Lazy<FunctionTable>(() =>
            own.Length == 0 ? BuiltInFunctions.Table : new FunctionTable([.. own, .. BuiltInFunctions.Table.All]));
        return () => table.Value;
    }

    public static CellValue Invoke(EvaluationContext context, HostFunction function, params CellValue[] arguments)
    {
        CellValue result;
        try
        {
            result = function.Body.Invoke(arguments);
        }
        catch (Exception failure)
        {
            throw new EvaluationException(Problems.HostFunctionFailed(function.Name, failure.Message), failure);
        }

        context.Spend(WorkOfCall);
        context.RequireTextLength(result.Text?.Length ?? 0);
        return result;
    }

    public override IrNode Lower(BoundCall call, Lowerer ir)
    {
        ImmutableArray<IrNode> arguments =
            [Constant(this), .. call.Arguments.Select(argument => Coerce(ir.Lower(argument), typeof(CellValue)))];
        ContextUse uses = isPure ? ContextUse.None : ContextUse.Volatile;
        IrNode invoke = MethodFunction.CallUsing(ir, Callee.Of(Invoke), arguments, uses, default, isExpensive: isPure);
        return Coerce(invoke, IrTypes.Of(Result));
    }
}
