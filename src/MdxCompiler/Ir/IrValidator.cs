using MdxCompiler.Model;

namespace MdxCompiler.Ir;

/// <summary>
/// Checks what every pass may take for granted, and must keep true. The tests run it after each pass.
/// </summary>
internal sealed class IrValidator
{
    private readonly HashSet<MethodSymbol> methods;
    private readonly string place;
    private readonly List<IrVariable> bound = [];
    private readonly HashSet<IrVariable> invariants = [];
    private int loopDepth;
    private bool isInFastPath;

    private IrValidator(HashSet<MethodSymbol> methods, string place)
    {
        this.methods = methods;
        this.place = place;
    }

    /// <exception cref="InvalidOperationException">The program is malformed.</exception>
    public static void Validate(IrProgram program, string pass)
    {
        HashSet<MethodSymbol> methods = [.. program.Methods.Select(method => method.Symbol)];
        foreach (IrMethod method in program.Methods)
        {
            var validator = new IrValidator(methods, $"{method.Symbol.Name} after {pass}");
            validator.Require(method.Symbol.Number < program.MethodCount, "its number is out of range");
            validator.Visit(method.Body, method.Symbol.Type);
        }
    }

    private void Require(bool holds, string fault)
    {
        if (!holds)
        {
            throw new InvalidOperationException($"The IR of {place} is invalid: {fault}.");
        }
    }

    // What a block binds or shares is gone after it.
    private void VisitBlock(IrNode node, Type type, params ReadOnlySpan<IrVariable> variables)
    {
        int outer = bound.Count;
        bound.AddRange(variables);
        Visit(node, type);
        bound.RemoveRange(outer, bound.Count - outer);
    }

    private void Visit(IrNode node, Type type)
    {
        if (node.Type != type && (node.Type.IsValueType || !type.IsAssignableFrom(node.Type)))
        {
            Require(false, $"{node.GetType().Name} gives {node.Type.Name} where {type.Name} belongs");
        }

        Require(isInFastPath || node is not (IrGuard or IrDirectRead or IrHoistedValue), "a guard has no fallback");
        Require(
            !isInFastPath || node is not (IrRead or IrScope or IrMemo or IrInvoke or IrHoisted), "a fast path is slow");
        switch (node)
        {
            case IrVariable variable:
                Require(bound.Contains(variable), $"{variable.Name} is unbound");
                break;
            case IrConstant constant:
                Require(constant.Value is null || type.IsInstanceOfType(constant.Value), "a constant has another type");
                break;
            case IrInvoke invoke:
                Require(methods.Contains(invoke.Method), $"{invoke.Method.Name} is missing");
                break;
            case IrHoistedValue hoisted:
                Require(invariants.Contains(hoisted.Invariant), "no ordinary turn evaluates an invariant");
                break;
            case IrCall call:
                VisitCall(call);
                break;
            case IrRead read:
                Require(read.Children.Length == read.Site.Hierarchies.Length, "a read lacks a coordinate");
                Require(read.Line is null || read.Line.Loop < loopDepth, "a line outlasts its loop");
                VisitEach(read.Children, typeof(Member));
                break;
            case IrWrapper wrapper:
                VisitWrapper(wrapper);
                break;
            default:
                VisitControl(node);
                break;
        }
    }

    private void VisitEach(ImmutableArray<IrNode> nodes, Type? type = null)
    {
        foreach (IrNode node in nodes)
        {
            Visit(node, type ?? node.Type);
        }
    }

    private void VisitCall(IrCall call)
    {
        int surplus = call.Children.Length - call.Callee.Parameters.Length;
        Require(
            call.Callee.IsVariadic ? surplus >= -1 : surplus == 0, $"{call.Callee} has the wrong number of arguments");
        for (int position = 0; position < call.Children.Length; position++)
        {
            Visit(call.Children[position], call.Callee.ParameterAt(position));
        }
    }

    private void VisitWrapper(IrWrapper wrapper)
    {
        switch (wrapper)
        {
            case IrShared shared:
                Visit(shared.Body, shared.Variable.Type);
                bound.Add(shared.Variable);
                break;
            case IrHoisted hoisted:
                Require(hoisted.Loop < loopDepth, "an invariant outlasts its loop");
                Require(hoisted.IsReusable, "a volatile value or a buffer is hoisted");
                VisitBlock(hoisted.Body, hoisted.Invariant.Type);
                invariants.Add(hoisted.Invariant);
                break;
            case IrFastPath path:
                isInFastPath = true;
                VisitBlock(path.Body, path.Type);
                isInFastPath = false;
                break;
            case IrCatch:
                VisitBlock(wrapper.Body, wrapper.Type);
                break;
            default:
                Require(wrapper is not IrBudgetCheck || loopDepth > 0, "a budget check has no loop");
                Visit(wrapper.Body, wrapper.Type);
                break;
        }
    }

    private void VisitControl(IrNode node)
    {
        switch (node)
        {
            case IrLet let:
                Visit(let.Value, let.Variable.Type);
                bound.Add(let.Variable);
                Visit(let.Body, let.Type);
                bound.RemoveAt(bound.LastIndexOf(let.Variable));
                break;
            case IrChoice choice:
                VisitChoice(choice);
                break;
            case IrScope scope:
                Visit(scope.Member, typeof(Member));
                Visit(scope.Body, scope.Type);
                break;
            case IrLoop loop:
                VisitEach(loop.Start is null ? [loop.Count] : [loop.Start, loop.Count], typeof(int));
                Visit(loop.Seed, loop.Type);
                loopDepth++;
                VisitBlock(loop.Step, loop.Type, loop.State, loop.Index);
                loopDepth--;
                break;
            case IrFold fold:
                Visit(fold.Set, typeof(TupleSet));
                VisitBlock(fold.Seed, fold.Type, fold.Cursor.Tuples);
                VisitBlock(fold.Step, fold.Type, fold.Cursor.Tuples, fold.Cursor.Index, fold.State);
                break;
            case IrFilter filter:
                Visit(filter.Set, typeof(TupleSet));
                VisitBlock(filter.Condition, typeof(bool), filter.Cursor.Tuples, filter.Cursor.Index);
                break;
            case IrMemo memo:
                VisitEach(memo.Children[..^1], typeof(TupleSet));
                VisitBlock(memo.Body, memo.Type);
                break;
            case IrVersions versions:
                foreach (IrNode version in versions.Children)
                {
                    VisitBlock(version, versions.Type);
                }

                break;
            default:
                VisitEach(node.Children);
                break;
        }
    }

    private void VisitChoice(IrChoice choice)
    {
        Require(choice.Children.Length % 2 == 1 && choice.Children.Length > 1, "a choice lacks an arm");
        Visit(choice.Children[0], typeof(bool));
        int outer = bound.Count;
        for (int position = 1; position < choice.Children.Length; position++)
        {
            if (choice.IsValueAt(position))
            {
                VisitBlock(choice.Children[position], choice.Type);
            }
            else
            {
                Visit(choice.Children[position], typeof(bool));
            }
        }

        bound.RemoveRange(outer, bound.Count - outer);
    }
}
