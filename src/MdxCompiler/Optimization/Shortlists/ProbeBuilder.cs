using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Optimization;

/// <summary>
/// Makes the probe of an expression in a loop over one hierarchy. It is the expression with the loop's member left
/// open: a cell becomes its line of occupied cells, <c>+</c> and <c>OR</c> a union, <c>*</c> and <c>AND</c> an
/// intersection. What is the same for all members stays as it is, so a probe moves coordinates as the expression does.
/// </summary>
/// <param name="program">The program, for the formulas that the expression calls.</param>
/// <param name="hierarchy">The loop's hierarchy.</param>
internal sealed partial class ProbeBuilder(IrProgram program, int hierarchy)
{
    // Formulas that call one another can unfold to any size, and a long probe costs more than it saves.
    private const int MaxVisits = 600;

    // The variables that a probe does not have, each with its value if that is known, and the scopes around that.
    private readonly Dictionary<IrVariable, (IrNode? Value, int ScopeDepth)> openVariables = [];

    // The hierarchies of inner loops over descendants, for all of which the current member stands in.
    private HierarchySet descended;
    private int scopeDepth;
    private int visits;

    /// <summary>Holds the loop's <see cref="LoopDomain"/> while the probe runs.</summary>
    public IrVariable Domain { get; } = new(typeof(LoopDomain), "domain");

    public int Ordinal => hierarchy;

    private HierarchySet Open => descended | HierarchySet.Of(hierarchy);

    /// <summary>Whether a hierarchy has enough members for a loop over it to gain from a shortlist.</summary>
    public static bool IsWorthProbing(Hierarchy hierarchy, int members = 128) =>
        hierarchy.Ordinal > 0 && hierarchy.Table.Tiers.Any(tier => tier.Count >= members);

    /// <summary>Notes variables that change from turn to turn of the loop.</summary>
    public void LeaveOpen(params ReadOnlySpan<IrVariable> variables)
    {
        foreach (IrVariable variable in variables)
        {
            openVariables[variable] = (null, 0);
        }
    }

    /// <summary>Whether a probe looks at the data at all, and not just at conditions that all members share.</summary>
    public bool IsUseful(Probe probe) =>
        probe.Narrows && (probe.Code.FreeVariables.Contains(Domain) || SharedLines.Count > 0);

    public Probe Of(IrNode node, Wanted wanted)
    {
        if (++visits > MaxVisits || node.IsVolatile)
        {
            return Probe.Unknown;
        }

        if (IsAbsent(node, wanted))
        {
            return Probe.Nobody;
        }

        if (CanEvaluate(node))
        {
            return OfShared(node);
        }

        if (SharedLineOf(node, wanted) is { } line)
        {
            return line;
        }

        Probe probe = node switch
        {
            IrCell cell => OfCell(cell, wanted),
            IrCurrent or IrConstant => Probe.Anyone,
            IrVariable variable => ValueOf(variable) is { } value ? OfKnownSafe(value, wanted) : Probe.Anyone,
            IrInvoke invoke => BodyOf(invoke) is { } body ? Of(body, wanted) : Probe.Unknown,
            IrLet let => OfLet(let, wanted),
            IrScope scope => InScope(scope, body => Of(body, wanted)),
            IrChoice choice => OfArms(choice.Children.AsSpan(), wanted, value => Of(value, wanted)),
            IrFold fold => OfFold(fold, wanted),
            IrCall call => OfCall(call, wanted),
            _ => Probe.Unknown,
        };
        return probe.IsSafe && !IsPatternMatch(node) ? probe : OfMemberTest(node, wanted) ?? probe;
    }

    /// <summary>The members at which a loop's step may change its state.</summary>
    public Probe OfStep(IrNode step, IrVariable state, Func<IrNode, Probe>? ofValue = null) => step switch
    {
        _ when step == state => Probe.Nobody,
        IrChoice choice => OfArms(choice.Children.AsSpan(), Wanted.Value, arm => OfStep(arm, state, ofValue)),
        IrCall { Children: [var first, var value] } call
            when first == state && call.Callee.Hint<SkipsEmptyAttribute>() is not null =>
            (ofValue?.Invoke(value) ?? Of(value, Wanted.Value)) is var probe && NeverFails(call)
                ? probe
                : probe.Unsafe(),
        _ => Probe.Unknown,
    };

    private static bool IsAbsent(IrNode node, Wanted wanted) => (node, wanted) switch
    {
        (IrLiteral { Value: null or false }, Wanted.Value or Wanted.NonZero) => true,
        (IrConstant { Value: Number { Value: 0 } }, Wanted.NonZero) => true,
        (IrLiteral { Value: true }, Wanted.Absence) => true,
        _ => false,
    };

    private static bool NeverFails(IrCall call) =>
        call.Callee.Hint<NeverFailsAttribute>() is not null || call.Callee.Owner == typeof(CellValue);

    private static bool NeverFails(IrNode node) =>
        node is not (IrInvoke or IrCell { Measure: null })
        && (node is not IrCall call || NeverFails(call))
        && node.Children.All(NeverFails);

    // A probe may evaluate what the loop would never have come to, so that must not recurse or make a large set.
    private static bool IsBounded(IrNode node) => node switch
    {
        IrInvoke or IrFold or IrFilter or IrLoop or IrCandidates or IrMemo or IrCell { Measure: null } => false,
        IrCall { IsExpensive: true } call when call.Children.Count(child => child.Type == typeof(TupleSet)) > 1 =>
            false,
        _ => node.Children.All(IsBounded),
    };

    private bool CanEvaluate(IrNode node)
    {
        foreach (IrVariable variable in node.FreeVariables.Items)
        {
            if (openVariables.ContainsKey(variable))
            {
                return false;
            }
        }

        return !node.Reads.Overlaps(Open) && node.IsReusable && IsBounded(node);
    }

    private Probe Both(Probe first, Probe second) => Probe.Both(Domain, first, second);

    // The value is the same for all members.
    private static Probe OfShared(IrNode node) =>
        NeverFails(node) ? Probe.Anyone : Probe.Anyone.Inside(code => Let(node, "tried", _ => code), addsCheck: true);

    // Its checks have been made where the variable was bound.
    private Probe OfKnownSafe(IrNode value, Wanted wanted) =>
        wanted != Wanted.Anyone && Of(value, wanted) is { IsSafe: true } probe ? probe : Probe.Anyone;

    private IrNode? ValueOf(IrVariable variable) =>
        openVariables.GetValueOrDefault(variable) is ({ } value, int depth)
            && (depth == scopeDepth || (value is IrCurrent current && current.Hierarchy == hierarchy))
            ? value
            : null;

    private IrNode Resolved(IrNode node) =>
        node is IrVariable variable && ValueOf(variable) is { } value ? Resolved(value) : node;

    private IrNode? BodyOf(IrInvoke invoke) => invoke.Method is { IsRecursive: false, Kind: MethodKind.Formula }
        ? program.Methods.FirstOrDefault(method => method.Symbol == invoke.Method)?.Body
        : null;

    private Probe OfCell(IrCell cell, Wanted wanted)
    {
        IrNode measure = cell.Measure is Member stored ? Constant(stored) : new IrCurrent(0);
        Probe line = wanted is Wanted.Value or Wanted.NonZero && cell.Reads.Contains(hierarchy)
            ? Probe.Finding(LineOf(LineReader.Occupied, measure))
            : Probe.Anyone;
        return cell.Measure is null ? line.Unsafe() : line;
    }

    private IrCall LineOf(Delegate read, params ReadOnlySpan<IrNode> arguments) =>
        Call(read, [Domain, .. arguments], HierarchySet.All - HierarchySet.Measures - HierarchySet.Of(hierarchy));

    private Probe OfLet(IrLet let, Wanted wanted)
    {
        if (let.Value is IrRankingCandidates { Leading: IrLiteral { Value: 0 } } values && wanted != Wanted.Absence)
        {
            // A statistic of no values is empty.
            return wanted == Wanted.Anyone ? Probe.Unknown : OfValuesOver(values).Unsafe();
        }

        return InLet(let, body => Of(body, wanted));
    }

    private Probe InLet(IrLet let, Func<IrNode, Probe> ofBody)
    {
        if (CanEvaluate(let.Value))
        {
            openVariables.Remove(let.Variable);
            bool mayFail = !NeverFails(let.Value);
            return ofBody(let.Body).Inside(Bind, mayFail);

            IrNode Bind(IrNode code) =>
                mayFail || code.FreeVariables.Contains(let.Variable) ? new IrLet(let.Variable, let.Value, code) : code;
        }

        Probe value = Of(let.Value, Wanted.Anyone);
        openVariables[let.Variable] = (let.Value, scopeDepth);
        return value.IsSafe ? Both(value, ofBody(let.Body)) : Probe.Unknown;
    }

    private Probe InScope(IrScope scope, Func<IrNode, Probe> ofBody)
    {
        if (Resolved(scope.Member) is IrCurrent current && scope.Candidates.Single == current.Hierarchy)
        {
            return ofBody(scope.Body);
        }

        if (scope.Candidates.Overlaps(Open) || !CanEvaluate(scope.Member) || IsFormula(scope.Member))
        {
            return NeverFails(scope) && !MayBeFormula(scope.Candidates) ? Probe.Anyone : Probe.Unknown;
        }

        int step = scope.Candidates == HierarchySet.Measures && scope.Member is IrConstant ? 0 : 1;
        scopeDepth += step;
        Probe body = ofBody(scope.Body);
        scopeDepth -= step;
        bool mayFail = !NeverFails(scope.Member);
        return body.Inside(
            code => mayFail || code.Reads.Overlaps(scope.Candidates) ? scope.With([scope.Member, code]) : code,
            mayFail);
    }

    private bool IsFormula(IrNode member) =>
        member is IrConstant { Value: Member { IsCalculated: true } calculated }
        && program.Layout.Formulas.GetValueOrDefault(calculated) is not { HasFixedParts: true };

    private bool MayBeFormula(HierarchySet hierarchies) =>
        program.Layout.Formulas.Keys.Any(member => hierarchies.Contains(member.Hierarchy));

    // Conditions and values in turn, and a last value.
    private Probe OfArms(ReadOnlySpan<IrNode> parts, Wanted wanted, Func<IrNode, Probe> ofValue)
    {
        if (parts.Length == 1 || visits > MaxVisits)
        {
            return parts.Length == 1 ? ofValue(parts[0]) : Probe.Unknown;
        }

        IrNode condition = parts[0];
        Probe then = ofValue(parts[1]);
        Probe rest = OfArms(parts[2..], wanted, ofValue);
        if (CanEvaluate(condition))
        {
            return new Probe(
                If(condition, then.Code, rest.Code),
                then.Narrows || rest.Narrows,
                then.HasChecks || rest.HasChecks || !NeverFails(condition),
                then.IsSafe && rest.IsSafe);
        }

        return then == Probe.Nobody ? Both(Of(condition, Wanted.Absence), rest)
            : wanted == Wanted.Anyone ? Both(Both(Of(condition, Wanted.Anyone), then), rest)
            : Probe.Either(Both(Of(condition, Wanted.Value), then), rest);
    }
}
