using MdxCompiler.Binding;
using MdxCompiler.Syntax;

namespace MdxCompiler.Functions.Sets;

/// <summary>
/// Functions that tell Mondrian how to evaluate their argument. The optimiser needs no telling, so each is just its
/// argument.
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
            "The set as it is.",
            "NativizeSet([Time].[Year].Members)")
        {
            Binding = (call, _) => call[0],
        },
    ];
}
