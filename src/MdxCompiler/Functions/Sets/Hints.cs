using System.Runtime.CompilerServices;
using MdxCompiler.Binding;
using MdxCompiler.Syntax;

namespace MdxCompiler.Functions.Sets;

/// <summary>
/// Functions that tell Mondrian how to evaluate their argument. The optimiser needs no telling, so they keep only
/// what they do to Mondrian's answer.
/// </summary>
[FunctionFamily("Sets")]
internal static class Hints
{
    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        new SpecialForm(
            "Cache", CallForm.Function, TypeKind.Any, [Takes.Any("expression")],
            "The expression as it is; whatever is worth caching is cached anyway.",
            "Cache(Sum([Time].[Year].Members, [Measures].[Unit Sales]))")
        {
            Binding = (call, _) => call[0],
        },
        new SpecialForm(
            "NativizeSet",
            CallForm.Function,
            TypeKind.Set,
            [Takes.Set],
            "The set as it is, except that a cross join with a level's `Members` keeps only the tuples with facts.",
            "NativizeSet([Time].[Year].Members)")
        {
            Binding = (call, binder) => Nativize(call[0], binder),
        },
    ];

    // Mondrian reads such a cross join from the fact table, and report tools count on that.
    private static BoundExpression Nativize(BoundExpression set, Binder binder) => IsProduct(set) && ListsLevel(set)
        ? binder.Call(set.Syntax, "NonEmptyCrossJoin", CallForm.Function, set.Children)
        : set;

    private static bool IsProduct(BoundExpression set) =>
        set.Children is [var first, var second]
        && first.Kind == TypeKind.Set
        && second.Kind == TypeKind.Set
        && set.Type.Shape.Length == first.Type.Shape.Length + second.Type.Shape.Length;

    private static bool ListsLevel(BoundExpression set)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        bool joinsSets = IsProduct(set) || set is BoundCall { Function.Form: CallForm.Braces };
        return joinsSets ? set.Children.Any(ListsLevel) : set.Children is [{ Kind: TypeKind.Level }];
    }
}
