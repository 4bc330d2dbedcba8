using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Ir;

/// <summary>
/// Proves that an expression is empty wherever certain stored measures are, so that NON EMPTY need only visit their facts.
/// <c>Sales - Cost</c> rests on both; <c>Sales / x</c> on Sales alone; <c>Sales + 1</c> and <c>(Sales, PrevMember)</c> have no proof.
/// </summary>
internal sealed class SupportAnalysis
{
    private static readonly Type?[] ScalarRuntime = [typeof(Arithmetic), typeof(Values), typeof(CellValue)];

    private readonly Dictionary<IrMethod, ImmutableArray<Member>?> methods = [];

    public ImmutableArray<Member>? Of(IrNode node) => node switch
    {
        IrCell { Measure: Member measure } => [measure],
        IrLiteral { Value: null } when node.Type != typeof(bool) => [],
        IrScope scope when scope.Candidates == HierarchySet.Measures => Of(scope.Body),
        IrLet let => Of(let.Body),
        IrCatch => Of(node.Children[0]),
        IrChoice choice => Union(choice.Values),
        IrInvoke invoke => Of(invoke.Method),
        IrCall call when ScalarRuntime.Contains(call.Method.DeclaringType) => call.Method.Name switch
        {
            nameof(Arithmetic.Add) or nameof(Arithmetic.Subtract) or nameof(Arithmetic.Coalesce) => Union(call.Children),
            nameof(Arithmetic.Multiply) => Of(call.Children[0]) ?? Of(call.Children[1]),
            nameof(Arithmetic.Divide) or nameof(Arithmetic.Negate) or nameof(Values.ToNumber) or nameof(CellValue.Of) or nameof(CellValue.OfInteger) =>
                Of(call.Children[0]),
            _ => null,
        },
        _ => null,
    };

    private ImmutableArray<Member>? Of(IrMethod method)
    {
        if (methods.TryAdd(method, null) && method.Body is { } body)
        {
            methods[method] = Of(body);
        }

        return methods[method];
    }

    private ImmutableArray<Member>? Union(IEnumerable<IrNode> nodes)
    {
        ImmutableArray<Member>?[] supports = [.. nodes.Select(Of)];
        return supports.Contains(null) ? null : [.. supports.SelectMany(support => support!.Value).Distinct()];
    }
}
