using MdxCompiler.Binding;
using MdxCompiler.Syntax;

namespace MdxCompiler.Editing;

/// <summary>Describes the overloads of an open call, and picks the one that its finished arguments fit best.</summary>
internal static class Signatures
{
    private const string Separator = ", ";

    // More than any conversion costs.
    private const int Misfit = 100;

    public static SignatureHelp Describe(OpenCall call, EditedScope? scope)
    {
        int longest = call.Overloads.Max(overload => overload.Parameters.Length);
        BoundExpression[] arguments = scope is null || call.Overloads.Length == 1
            ? []
            : [.. call.Arguments.Take(longest).Select(scope.Bind)];

        // Overloads that differ only in their types read the same; the one that fits best stands for them all.
        FunctionDefinition[] distinct =
            [.. call.Overloads.GroupBy(overload => overload.Signature).Select(alike => alike.MinBy(CostOf)!)];
        return new SignatureHelp(
            call.Name.Span.Start,
            [.. distinct.Select(overload => Describe(overload, call.Arguments.Count))],
            Array.IndexOf(distinct, distinct.MinBy(CostOf)));

        (bool IsFull, int Cost) CostOf(FunctionDefinition overload) => (
            call.Arguments.Count > 0 && overload.ParameterAt(call.Arguments.Count) is null,
            arguments.Select((argument, index) =>
                overload.ParameterAt(index) is { } parameter
                    ? scope!.Binder.Conversions.Cost(argument, parameter.Kind) ?? Misfit
                    : Misfit)
                    .Sum());
    }

    private static FunctionSignature Describe(FunctionDefinition overload, int argumentIndex)
    {
        string label = overload.Signature;
        int receivers = overload.Form == CallForm.Method ? 1 : 0;
        int start = label.IndexOf('(', StringComparison.Ordinal) + 1;
        List<SignatureParameter> parameters = [];
        foreach ((Parameter parameter, string written) in overload.Parameters.Skip(receivers)
            .Zip(label[start..^1].Split(Separator)))
        {
            parameters.Add(new SignatureParameter(parameter.Name, start, start + written.Length));
            start += written.Length + Separator.Length;
        }

        int? active = overload.ParameterAt(argumentIndex) is null
            ? null
            : Math.Min(argumentIndex - receivers, parameters.Count - 1);
        return new FunctionSignature(label, overload.Description, parameters, active);
    }
}
