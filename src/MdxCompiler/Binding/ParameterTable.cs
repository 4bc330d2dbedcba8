using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Syntax;

namespace MdxCompiler.Binding;

/// <summary>
/// The <c>Parameter</c> calls of one compilation, by name, so that a <c>ParamRef</c> may come before its definition.
/// </summary>
internal sealed class ParameterTable
{
    private readonly Dictionary<string, Entry> entries = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The parameters that a caller can give a value.</summary>
    public string[] SettableNames => entries.Count == 0
        ? []
        : [.. entries.Where(entry => entry.Value.Carried is not { IsModifiable: false }).Select(entry => entry.Key)];

    /// <summary>Notes the definitions anywhere in an expression that is yet to be bound.</summary>
    public void Collect(ExpressionSyntax root, Binder binder)
    {
        Stack<ExpressionSyntax> pending = new([root]);
        while (pending.TryPop(out ExpressionSyntax? syntax))
        {
            if (syntax is CallSyntax { Form: CallForm.Function, Arguments: [LiteralSyntax { Value: string name }, ..] } call
                && call.Name.Equals("Parameter", StringComparison.OrdinalIgnoreCase)
                && !entries.TryAdd(name, new Entry(call, binder))
                && entries[name].Binder.Source == binder.Source
                && entries[name].Syntax != call)
            {
                binder.Error(Problems.ParameterDefinedTwice(name), call);
            }

            for (int child = syntax.Children.Length - 1; child >= 0; child--)
            {
                pending.Push(syntax.Children[child]);
            }
        }
    }

    /// <summary>The bound definition that a reference stands for, or an error that has been reported.</summary>
    public BoundExpression Resolve(string name, ExpressionSyntax reference, Binder binder)
    {
        ImmutableArray<ParameterDefinition> carried = binder.Session.Cube.Cube.ParameterDefinitions;
        if (!entries.ContainsKey(name)
            && carried.FirstOrDefault(other =>
                other.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } definition)
        {
            var source = new SourceText(definition.Default, $"the parameter '{definition.Name}'");
            ExpressionSyntax fallback =
                ExpressionParser.Parse(source, binder.Session.Budget.Limits, binder.Session.Diagnostics);
            entries[name] = new Entry(fallback, binder.Session.SavedBinder(source), definition);
        }

        if (!entries.TryGetValue(name, out Entry? entry))
        {
            return binder.Error(
                Problems.UnknownParameter(
                    name, Spelling.Hint(name, entries.Keys.Union(carried.Select(other => other.Name)))),
                reference);
        }

        if (!entry.IsStarted)
        {
            entry.IsStarted = true;
            entry.Bound = null;
            BoundExpression bound = entry.Binder.Bind(entry.Syntax);
            entry.Bound = entry.Carried is { IsModifiable: true }
                ? AsParameter(entry.Carried.Name, bound, entry.Binder)
                : bound;
            entry.IsStarted = !binder.Session.IsBlocked;
        }

        return entry.Bound is null
            ? binder.Error(Problems.CircularParameter(name), reference)
            : entry.Bound with { Syntax = reference };
    }

    // A default of a type that callers cannot pass stays as it is.
    private static BoundExpression AsParameter(string name, BoundExpression fallback, Binder binder)
    {
        ExpressionSyntax syntax = fallback.Syntax;
        BoundExpression? type = fallback.Type switch
        {
            { IsNumeric: true } => new BoundConstant(syntax, TypeKind.Symbol, "NUMERIC"),
            { Kind: TypeKind.Text } => new BoundConstant(syntax, TypeKind.Symbol, "STRING"),
            { Kind: TypeKind.Member or TypeKind.Set, Shape: [{ Single: int ordinal }] } =>
                Binder.Constant(syntax, binder.Schema.Hierarchies[ordinal]),
            _ => null,
        };
        return type is null
            ? fallback
            : binder.Call(
                syntax, "Parameter", CallForm.Function, new BoundConstant(syntax, TypeKind.Text, name), type, fallback);
    }

    // The syntax is a call of Parameter, or the default of one that the cube carries.
    private sealed record Entry(ExpressionSyntax Syntax, Binder Binder, ParameterDefinition? Carried = null)
    {
        public bool IsStarted { get; set; }

        public BoundExpression? Bound { get; set; }
    }
}
