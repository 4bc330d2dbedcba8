using System.Reflection;
using MdxCompiler.Ir;
using MdxCompiler.Runtime;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Optimization;

/// <summary>
/// Adds the method of each resume point, for on-stack replacement: a copy of the loop that starts from the state and
/// the index that the interpreter had reached. Nothing is evaluated twice but the loop's invariants.
/// </summary>
internal static class Continuations
{
    private static readonly MethodInfo HandedOver = typeof(QueryUnit).GetMethod(nameof(QueryUnit.HandedOver))!;

    public static IrProgram Run(IrProgram program)
    {
        List<IrMethod> continuations = [];
        foreach (IrMethod method in program.Methods)
        {
            method.Body.ForEach(node =>
            {
                if (node is IrLoop { ResumePoint: { } point } loop)
                {
                    continuations.Add(new IrMethod(point.Method, Continue(loop, point), default));
                }
            });
        }

        return program with { Methods = program.Methods.AddRange(continuations) };
    }

    private static IrNode Continue(IrLoop loop, ResumePoint point)
    {
        var reached = new IrVariable(loop.Type, "soFar");
        var start = new IrVariable(typeof(int), "start");
        ImmutableArray<IrVariable> variables = [.. point.Variables[..^2], reached, start];
        IrNode body = new IrLoop(loop.State, loop.Index, loop.Count, reached, loop.Step, start);
        for (int position = variables.Length - 1; position >= 0; position--)
        {
            var fetch = Callee.Of(HandedOver.MakeGenericMethod(variables[position].Type));
            body = new IrLet(variables[position], Call(fetch, [Literal(position)]), body);
        }

        return body;
    }
}
