using MdxCompiler.Diagnostics;
using MdxCompiler.Syntax;

namespace MdxCompiler.Binding;

/// <summary>
/// Chooses the overload whose conversions cost least, the first on a tie, and fits the arguments to it.
/// </summary>
internal sealed class OverloadResolver(Binder binder)
{
    /// <param name="syntax">The call.</param>
    /// <param name="name">The function.</param>
    /// <param name="form">How it is written.</param>
    /// <param name="arguments">The arguments, not yet converted.</param>
    /// <param name="prefersSet">
    /// Whether the call stands where a set can, which makes <c>a * b</c> of two members a cross join.
    /// </param>
    public BoundExpression Resolve(
        ExpressionSyntax syntax, string name, CallForm form, ImmutableArray<BoundExpression> arguments, bool prefersSet)
    {
        FunctionDefinition[] overloads = binder.Session.Functions.Overloads(name, form);
        if (overloads.Length > 0 && arguments.Any(argument => argument.Kind == TypeKind.Error))
        {
            return new BoundError(syntax);
        }

        if (Choose(overloads, arguments, avoidsSets: form == CallForm.Infix && !prefersSet) is not { } best)
        {
            string signature =
                SyntaxPrinter.Print(name, form, [.. arguments.Select(argument => argument.Type.ToString())]);
            return binder.Error(
                Problems.NoMatchingSignature(signature, Hint(name, form, overloads, arguments)),
                syntax,
                (syntax as CallSyntax)?.NameSpan);
        }

        List<BoundExpression> fitted = [];
        for (int index = 0; index < arguments.Length || best.ParameterAt(index) is { IsRepeated: false }; index++)
        {
            Parameter parameter = best.ParameterAt(index)!;
            BoundExpression argument = index < arguments.Length ? arguments[index] : new BoundOmitted(syntax);
            if (argument is BoundConstant { Value: string text } && parameter.CheckText?.Invoke(text) is { } warning)
            {
                binder.Warn(warning, argument.Syntax.Span);
            }

            fitted.Add(Fit(best, parameter, argument, fitted));
        }

        return fitted.Exists(argument => argument.Kind == TypeKind.Error)
            ? new BoundError(syntax)
            : best.Bind(binder, syntax, [.. fitted]);
    }

    private FunctionDefinition? Choose(
        FunctionDefinition[] overloads, ImmutableArray<BoundExpression> arguments, bool avoidsSets)
    {
        FunctionDefinition? best = null;
        long leastCost = long.MaxValue;
        foreach (FunctionDefinition overload in overloads)
        {
            // An avoided overload is chosen only if no other fits at all.
            long? cost =
                CostOf(overload, arguments) + (avoidsSets && overload.Result == TypeKind.Set ? (long)int.MaxValue : 0);
            if (cost < leastCost)
            {
                best = overload;
                leastCost = cost.Value;
            }
        }

        return best;
    }

    private int? CostOf(FunctionDefinition overload, ImmutableArray<BoundExpression> arguments)
    {
        for (int missing = arguments.Length; missing < overload.Parameters.Length; missing++)
        {
            if (overload.Parameters[missing].Default == DefaultArgument.Required)
            {
                return null;
            }
        }

        int? total = overload.CostOf(arguments);
        for (int index = 0; index < arguments.Length && total is not null; index++)
        {
            total += (overload.ParameterAt(index), arguments[index]) switch
            {
                (null, _) => null,
                ({ } parameter, BoundOmitted) =>
                    parameter.Default == DefaultArgument.Required || parameter.IsRepeated ? null : 0,
                ({ Keywords: not null } parameter, BoundConstant { Kind: TypeKind.Symbol, Value: string word }) =>
                    parameter.MatchKeyword(word) is null
                        ? null
                        : 0,
                ({ } parameter, var argument) => binder.Conversions.Cost(argument, parameter.Kind),
            };
        }

        return total;
    }

    private BoundExpression Fit(
        FunctionDefinition function, Parameter parameter, BoundExpression argument, List<BoundExpression> earlier) =>
        (argument, parameter.Default) switch
        {
            (BoundOmitted, DefaultArgument.CurrentCell) =>
                binder.Conversions.Convert(new BoundCell(argument.Syntax, TypeKind.Value, []), parameter.Kind),
            (BoundOmitted, DefaultArgument.CurrentMember) => CurrentMember(function, argument.Syntax, earlier),
            (BoundOmitted, _) => argument,
            (BoundConstant { Kind: TypeKind.Symbol, Value: string word } keyword, _) =>
                keyword with { Value = parameter.MatchKeyword(word) },
            _ => binder.Conversions.Convert(argument, parameter.Kind),
        };

    private BoundExpression CurrentMember(
        FunctionDefinition function, ExpressionSyntax syntax, List<BoundExpression> earlier)
    {
        BoundExpression? shaped = earlier.Find(argument => argument.Kind is TypeKind.Level or TypeKind.Member);
        Hierarchy? known = shaped is null ? binder.Schema.TimeHierarchy : binder.HierarchyOf(shaped.Type.Hierarchies);
        return known is not null ? binder.Conversions.Convert(Binder.Constant(syntax, known), TypeKind.Member)
            : shaped is not null
                ? binder.Conversions.Convert(binder.Conversions.Convert(shaped, TypeKind.Hierarchy), TypeKind.Member)
            : binder.Error(Problems.NoTimeDimension(function.Name), syntax);
    }

    private string Hint(
        string name, CallForm form, FunctionDefinition[] overloads, ImmutableArray<BoundExpression> arguments) =>
        overloads.Length == 0 && form == CallForm.Function && CallAdvice.ForUnknownFunction(name) is { } instead
            ? $" Write {instead}."
            : SignatureHint(name, form, overloads) + CallAdvice.ForArguments(name, form, overloads, arguments);

    private string SignatureHint(string name, CallForm form, FunctionDefinition[] overloads)
    {
        FunctionTable functions = binder.Session.Functions;
        string[] signatures = [.. (overloads.Length > 0 ? overloads : functions.Named(name))
            .Select(overload => overload.Signature)
            .Distinct()];
        return signatures.Length == 0
            ? Spelling.Hint(
                name, functions.All.Where(definition => definition.Form == form).Select(definition => definition.Name))
            : form is CallForm.Function or CallForm.Method or CallForm.Property or CallForm.Cast
                ? $" It is written {string.Join(" or ", signatures)}."
            : "";
    }
}
