using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Ir;

/// <summary>
/// Proves that a value is empty, or a condition false, wherever certain stored measures are empty, so that only their facts need a visit.
/// <c>Sales - Cost</c> rests on both; <c>Sales / x</c> and <c>Sales > x</c> on Sales alone; <c>Sales + 1</c> and <c>(Sales, PrevMember)</c> have no proof.
/// </summary>
internal sealed class SupportAnalysis
{
    private static readonly Type?[] ScalarRuntime = [typeof(Arithmetic), typeof(Values), typeof(CellValue)];

    private readonly Dictionary<IrMethod, ImmutableArray<Member>?> methods = [];

    /// <summary>The measures outside whose facts a value is empty, or a condition false; null if there is no proof.</summary>
    public static ImmutableArray<Member>? Of(IrNode node) => new SupportAnalysis().Rests(node);

    /// <summary>The same for a cell, in which false is a value like any other.</summary>
    public static ImmutableArray<Member>? OfCell(IrNode node) => new SupportAnalysis().RestsAsValue(node);

    private ImmutableArray<Member>? RestsAsValue(IrNode node) => node.Type == typeof(bool) ? null : Rests(node);

    private ImmutableArray<Member>? Rests(IrNode node) => node switch
    {
        IrCell { Measure: Member measure } => [measure],
        IrLiteral { Value: null or false } => [],
        IrScope scope when scope.Candidates == HierarchySet.Measures => Rests(scope.Body),
        IrLet let => Rests(let.Body),
        IrCatch => Rests(node.Children[0]),

        // a AND b, or IIf(a, b, NULL); then a OR b.
        IrChoice { Children: [var condition, var then, IrLiteral { Value: null or false }] } => Rests(then) ?? Rests(condition),
        IrChoice { Children: [var either, IrLiteral { Value: true }, var other] } => Union([either, other]),
        IrChoice choice => Union(choice.Values),
        IrInvoke invoke => Rests(invoke.Method),
        IrCall call when call.Method.IsDefined(typeof(FalseIfEmptyAttribute), inherit: false) =>
            call.Children.Select(RestsAsValue).FirstOrDefault(support => support is not null),
        IrCall call when ScalarRuntime.Contains(call.Method.DeclaringType) => call.Method.Name switch
        {
            nameof(Arithmetic.Add) or nameof(Arithmetic.Subtract) or nameof(Arithmetic.Coalesce) => Union(call.Children),
            nameof(Arithmetic.Multiply) => Rests(call.Children[0]) ?? Rests(call.Children[1]),
            nameof(Arithmetic.Divide) or nameof(Arithmetic.Negate) or nameof(Values.ToNumber) or nameof(CellValue.Of) or nameof(CellValue.OfInteger) =>
                RestsAsValue(call.Children[0]),
            nameof(Values.Not) when call.Children[0] is IrCall { Method.Name: nameof(Values.IsEmpty), Children: [var tested] } test
                && test.Method.DeclaringType == typeof(Values) => RestsAsValue(tested),
            _ => null,
        },
        _ => null,
    };

    private ImmutableArray<Member>? Rests(IrMethod method)
    {
        if (methods.TryAdd(method, null) && method.Body is { } body)
        {
            methods[method] = Rests(body);
        }

        return methods[method];
    }

    private ImmutableArray<Member>? Union(IEnumerable<IrNode> nodes)
    {
        ImmutableArray<Member>?[] supports = [.. nodes.Select(Rests)];
        return supports.Contains(null) ? null : [.. supports.SelectMany(support => support!.Value).Distinct()];
    }
}
