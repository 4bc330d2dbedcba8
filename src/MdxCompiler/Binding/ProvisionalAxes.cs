using System.Runtime.CompilerServices;
using MdxCompiler.Model;

namespace MdxCompiler.Binding;

/// <summary>
/// What stands for the axes while they are being evaluated. An axis may be sorted or filtered by a value that looks at
/// the axis, such as a row's rank; that value then sees the set as it is before the sorting or filtering.
/// </summary>
internal sealed class ProvisionalAxes
{
    private readonly BindingSession session;
    private readonly Dictionary<SetSymbol, BoundExpression?> namedSets = [];

    private ProvisionalAxes(BindingSession session) => this.session = session;

    /// <summary>
    /// A set for each axis, null where there is nothing to stand for it; none at all unless some axis looks at the
    /// axes.
    /// </summary>
    public static ImmutableArray<SetSymbol?> Of(BindingSession session, ImmutableArray<BoundAxis> axes, Binder binder)
    {
        var provisional = new ProvisionalAxes(session);
        return session.AxisReaders.Count == 0 || !axes.Any(axis => provisional.ReadsAxes(axis.Set))
            ? []
            : [.. axes.Select((axis, ordinal) =>
            provisional.Before(axis.Set) is { } set
                ? new SetSymbol($"Axis {ordinal}", () => (set.Syntax, binder)) { Body = set }
                : null)];
    }

    private BoundExpression? Before(BoundExpression set)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return set switch
        {
            _ when !ReadsAxes(set) => set,
            BoundNamedSet { Symbol: { Body: { } body } symbol } =>
                namedSets.TryGetValue(symbol, out BoundExpression? known) ? known
                    : namedSets[symbol] = Before(body) is { } plain ? Named(symbol, plain) : null,
            BoundCall { Arguments: [{ Kind: TypeKind.Set } first, ..] } call
                when call.Arguments.Any(argument => argument.Kind != TypeKind.Set && ReadsAxes(argument)) =>
                first.Type.Shape.SequenceEqual(call.Type.Shape) ? Before(first) : null,
            BoundCall { Arguments: [{ Kind: TypeKind.Set }, ..] } call => WithPlainSets(call),
            _ => null,
        };
    }

    private static BoundNamedSet Named(SetSymbol original, BoundExpression set) =>
        new(set.Syntax, set.Type, new SetSymbol(original.Name, original.Definition) { Body = set });

    private BoundCall? WithPlainSets(BoundCall call)
    {
        BoundExpression[] arguments = [.. call.Arguments.Select(Before).OfType<BoundExpression>()];
        return arguments.Length == call.Arguments.Length ? call with { Arguments = [.. arguments] } : null;
    }

    // A calculated member counts only where its cell is read, not where it is merely listed.
    private bool ReadsAxes(BoundExpression root)
    {
        HashSet<BoundExpression> seen = new(ReferenceEqualityComparer.Instance);
        Stack<BoundExpression?> pending = new([root]);
        while (pending.TryPop(out BoundExpression? expression))
        {
            session.Budget.Check();
            if (expression is null || !seen.Add(expression))
            {
                continue;
            }

            if (expression is BoundCall && session.AxisReaders.Contains(expression.Syntax))
            {
                return true;
            }

            pending.Push((expression as BoundNamedSet)?.Symbol.Body);
            foreach (BoundExpression child in expression.Children)
            {
                pending.Push(
                    expression is BoundCell && child is BoundConstant { Value: Member { IsCalculated: true } member }
                        ? session.FormulaOf(member).Body
                        : child);
            }
        }

        return false;
    }
}
