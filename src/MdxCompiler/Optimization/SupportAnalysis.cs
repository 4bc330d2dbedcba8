using System.Runtime.CompilerServices;
using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Optimization;

/// <summary>
/// Finds an expression's support: stored measures such that it is empty, or false, wherever they all are empty.
/// <c>Sales - Cost</c> is supported by both, and <c>Sales / x</c> and <c>Sales > x</c> by Sales alone.
/// For <c>Sales + 1</c> and <c>(Sales, PrevMember)</c> there is no proof, and the result is null.
/// </summary>
internal sealed class SupportAnalysis(IrProgram program)
{
    private static readonly Callee Not = Callee.Of(Values.Not);

    private Dictionary<MethodSymbol, IrNode>? unvisited;
    private Dictionary<MethodSymbol, Member[]?>? known;

    /// <summary>The support of a value for which false is as good as any other, such as a cell.</summary>
    public Member[]? OfValue(IrNode node) => node.Type == typeof(bool) ? null : Of(node);

    /// <summary>The support of a value or a condition.</summary>
    public Member[]? Of(IrNode node)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return node switch
        {
            IrCell { Measure: Member measure } => [measure],
            IrLiteral { Value: null or false } => [],
            IrScope scope when scope.Candidates == HierarchySet.Measures => Of(scope.Body),
            IrLet let => Of(let.Body),
            IrCatch caught => Of(caught.Body),

            // a AND b, or IIf(a, b, NULL)
            IrChoice { Children: [var condition, var then, IrLiteral { Value: null or false }] } =>
                Of(then) ?? Of(condition),

            // a OR b
            IrChoice { Children: [var either, IrLiteral { Value: true }, var other] } => Union([either, other]),
            IrChoice choice => Union(choice.Values),
            IrInvoke invoke => Of(invoke.Method),
            IrCall call => OfCall(call),
            _ => null,
        };
    }

    private static bool IsEmptinessTest(IrCall call) =>
        call.Callee.Owner == typeof(Values) && call.Callee.Name == nameof(Values.IsEmpty);

    private Member[]? OfCall(IrCall call)
    {
        if (Build.Unboxed(call) is var inner && inner != call)
        {
            return OfValue(inner);
        }

        if (call.Callee == Not)
        {
            return call.Children[0] is IrCall test && IsEmptinessTest(test) ? OfValue(test.Children[0]) : null;
        }

        return call.Callee.Hint<EmptyIfEmptyAttribute>()?.Arguments switch
        {
            Arguments.First => OfValue(call.Children[0]),
            Arguments.Any => call.Children.Select(OfValue).FirstOrDefault(support => support is not null),
            Arguments.All => Union(call.Children),
            _ => null,
        };
    }

    // A method that is being visited has no entry yet, so recursion has no proof.
    private Member[]? Of(MethodSymbol method)
    {
        unvisited ??= program.Methods.ToDictionary(each => each.Symbol, each => each.Body);
        known ??= [];
        if (unvisited.Remove(method, out IrNode? body))
        {
            known[method] = Of(body);
        }

        return known.GetValueOrDefault(method);
    }

    private Member[]? Union(IEnumerable<IrNode> nodes)
    {
        List<Member> union = [];
        foreach (IrNode node in nodes)
        {
            if (Of(node) is not { } support)
            {
                return null;
            }

            foreach (Member measure in support)
            {
                if (!union.Contains(measure))
                {
                    union.Add(measure);
                }
            }
        }

        return [.. union];
    }
}
