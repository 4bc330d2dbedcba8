using MdxCompiler.Diagnostics;
using MdxCompiler.Syntax;

namespace MdxCompiler.Binding;

/// <summary>The <c>Parameter</c> calls of one compilation, by name, so that a <c>ParamRef</c> may come before its definition.</summary>
internal sealed class ParameterTable
{
    private readonly Dictionary<string, Entry> entries = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Notes the definitions anywhere in an expression that is yet to be bound.</summary>
    public void Collect(ExpressionSyntax root, Binder binder)
    {
        Stack<ExpressionSyntax> pending = new([root]);
        while (pending.TryPop(out ExpressionSyntax? syntax))
        {
            if (syntax is CallSyntax { Form: CallForm.Function, Arguments: [LiteralSyntax { Value: string name }, ..] } call
                && call.Name.Equals("Parameter", StringComparison.OrdinalIgnoreCase)
                && !entries.TryAdd(name, new Entry(call, binder)) && entries[name].Binder.Source == binder.Source && entries[name].Syntax != call)
            {
                binder.Error(Problems.ParameterDefinedTwice(name), call);
            }

            foreach (ExpressionSyntax child in syntax.Children.Reverse())
            {
                pending.Push(child);
            }
        }
    }

    /// <summary>The bound definition that a reference stands for, or an error that has been reported.</summary>
    public BoundExpression Resolve(string name, ExpressionSyntax reference, Binder binder)
    {
        if (!entries.TryGetValue(name, out Entry? entry))
        {
            return binder.Error(Problems.UnknownParameter(name, Spelling.Hint(name, entries.Keys)), reference);
        }

        if (!entry.IsStarted)
        {
            (entry.IsStarted, entry.Bound) = (true, null);
            entry.Bound = entry.Binder.Bind(entry.Syntax);
            entry.IsStarted = !binder.Session.IsBlocked;
        }

        return entry.Bound is null ? binder.Error(Problems.CircularParameter(name), reference) : entry.Bound with { Syntax = reference };
    }

    private sealed record Entry(CallSyntax Syntax, Binder Binder)
    {
        public bool IsStarted { get; set; }

        public BoundExpression? Bound { get; set; }
    }
}
