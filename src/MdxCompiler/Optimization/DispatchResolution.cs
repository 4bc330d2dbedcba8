using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Optimization;

/// <summary>
/// Settles solve order before the query runs, for calculated members outside Measures. Each cell loop gets a copy for
/// each such member, with the formulas that win in the place of the reads. A column such as <c>[Time].[Change]</c> then
/// costs what a measure does. A read that cannot be settled stays, and the runtime dispatches it.
/// </summary>
internal sealed class DispatchResolution(IrProgram program)
{
    // Each copy is more to plan and to compile.
    private const int MaxCopies = 16;
    private const int MaxSizeOfCopy = 300;

    private readonly Dictionary<Member, IrNode> formulas = program.Methods
        .Where(method => method.Symbol is { Kind: MethodKind.Formula, IsRecursive: false })
        .ToDictionary(method => method.Symbol.Member!.Value, method => method.Body);

    private readonly List<IrMethod> copies = [];

    // What the copy that is being made may still grow by.
    private int room;

    public static IrProgram Run(IrProgram program)
    {
        if (!program.Layout.Formulas.Any(formula => IsDispatched(formula.Key, formula.Value))
            || program.HidesVolatility)
        {
            return program;
        }

        var pass = new DispatchResolution(program);
        IrProgram choosing = program.Rewrite(pass.WithCopies);
        return choosing with
        {
            Methods = choosing.Methods.AddRange(pass.copies),
            MethodCount = program.MethodCount + pass.copies.Count,
        };
    }

    // An aggregate of a fixed set is mostly a filter of the scan.
    private static bool IsDispatched(Member member, FormulaEntry formula) =>
        !member.IsMeasure && !formula.HasFixedParts;

    private IrNode WithCopies(IrMethod method)
    {
        if (method is not { Symbol.Kind: MethodKind.Cells, Body: IrLet { Body: IrLoop loop } line })
        {
            return method.Body;
        }

        IrNode body = method.Body;
        foreach ((Member member, FormulaEntry formula) in program.Layout.Formulas)
        {
            if (IsDispatched(member, formula)
                && copies.Count < MaxCopies
                && Copy(method, loop.Step, member) is { } step)
            {
                var copy = new MethodSymbol(program.MethodCount + copies.Count, MethodKind.Cells, typeof(CellWriter))
                {
                    IsEntry = true,
                };
                copies.Add(copy.Define(line.With([line.Value, loop.WithStep(step)]), method.Variation));
                IrNode suits =
                    Call(CellLoops.IsCurrent, [Constant(member), Literal(IsShared(method))], HierarchySet.All);
                body = If(suits, Call(CellLoops.Run, [Literal(copy.Number)], HierarchySet.All), body);
            }
        }

        return body;
    }

    private bool IsShared(IrMethod method) => method.Symbol.Number == program.Layout.SharedCells;

    // The step is a scope for each member of the line, around the writing of the cell.
    private IrNode? Copy(IrMethod method, IrNode step, Member member)
    {
        if (step is IrScope scope)
        {
            return !scope.Candidates.Contains(member.Hierarchy) && Copy(method, scope.Body, member) is { } inner
                ? scope.With([scope.Member, inner])
                : null;
        }

        var known = new KnownMembers([member], Unknown: HierarchySet.All - HierarchySet.Of(member.Hierarchy), default);
        room = MaxSizeOfCopy;
        IrNode resolved = Resolve(step, IsShared(method) ? known.WithStored(0) : known);
        return resolved != step && room > 0 ? resolved : null;
    }

    private IrNode Resolve(IrNode node, KnownMembers known) => node switch
    {
        _ when room <= 0 => node,
        IrCell cell => Resolve(cell, known),
        IrInvoke { Method.Member: Member measure } when known.HasFormulaOutsideMeasures => Expand(measure, node, known),
        IrScope scope => scope.With([Resolve(scope.Member, known), Resolve(scope.Body, known.Inside(scope))]),
        IrFold fold => fold.With(
            [Resolve(fold.Set, known), Resolve(fold.Seed, known), Resolve(fold.Step, known.Over(fold.Cursor))]),
        IrFilter filter =>
            filter.With([Resolve(filter.Set, known), Resolve(filter.Condition, known.Over(filter.Cursor))]),
        IrCandidates or IrMemo => node,
        _ => node.Map(child => Resolve(child, known)),
    };

    private IrNode Resolve(IrCell cell, KnownMembers known)
    {
        known = cell.Measure is null ? known : known.WithStored(0);
        IrNode value = WinnerOf(known) is Member winner ? Expand(winner, cell, known) : cell;
        if (value == cell)
        {
            return cell;
        }

        // A read finds a null member before it looks for a formula.
        value = UnlessAnyEmpty(known.MaybeNull.Ordinals().Select(ordinal => new IrCurrent(ordinal)), value);
        return cell.Measure is Member measure ? new IrScope(HierarchySet.Measures, Constant(measure), value) : value;
    }

    private IrNode Expand(Member member, IrNode original, KnownMembers known)
    {
        if (!formulas.TryGetValue(member, out IrNode? formula) || (room -= formula.Size) <= 0)
        {
            return original;
        }

        IrNode resolved = Resolve(formula, original is IrCell ? known with { MaybeNull = default } : known);
        return original is IrInvoke && resolved == formula ? original
            : resolved.Type == original.Type ? resolved
            : Coerce(Coerce(resolved, typeof(CellValue)), original.Type);
    }

    // The member whose formula gives the cell, whatever is current in the hierarchies that are not known.
    private Member? WinnerOf(KnownMembers known)
    {
        if (known.Calculated.IsEmpty)
        {
            return null;
        }

        Member winner = known.Calculated.Aggregate(Stronger);

        // Visual totals and the members for a compound slicer are made when the query runs.
        bool outranksAll = program.Members[winner].SolveOrder > CalculatedMember.SlicerSolveOrder + 1
            && program.Layout.Formulas.Keys.All(other =>
                !known.Unknown.Contains(other.Hierarchy) || Stronger(winner, other) == winner);
        return outranksAll && program.Layout.Formulas.GetValueOrDefault(winner) is { HasFixedParts: false }
            ? winner
            : null;
    }

    // A tie goes to the earlier hierarchy.
    private Member Stronger(Member one, Member other)
    {
        int order = program.Members[one].SolveOrder.CompareTo(program.Members[other].SolveOrder);
        return order > 0 || (order == 0 && one.Hierarchy < other.Hierarchy) ? one : other;
    }

    /// <summary>What is known of the current members at some point of a copy.</summary>
    /// <param name="Calculated">The calculated members that are sure to be current.</param>
    /// <param name="Unknown">The hierarchies in which any member may be.</param>
    /// <param name="MaybeNull">Those in which a scope may have made the null member current.</param>
    private sealed record KnownMembers(ImmutableArray<Member> Calculated, HierarchySet Unknown, HierarchySet MaybeNull)
    {
        public bool HasFormulaOutsideMeasures => Calculated.Any(member => !member.IsMeasure);

        public KnownMembers WithStored(int hierarchy) => new(
            Calculated.RemoveAll(member => member.Hierarchy == hierarchy),
            Unknown - HierarchySet.Of(hierarchy),
            MaybeNull - HierarchySet.Of(hierarchy));

        public KnownMembers Inside(IrScope scope) => scope.Member switch
        {
            IrConstant { Value: Member { IsCalculated: true } member } when WithStored(member.Hierarchy) is var rest =>
                rest with { Calculated = rest.Calculated.Add(member) },
            IrConstant { Value: Member { IsNull: false } stored } => WithStored(stored.Hierarchy),
            _ => Forgetting(scope.Candidates) with { MaybeNull = MaybeNull | scope.Candidates },
        };

        public KnownMembers Over(SetCursor cursor) => Forgetting(HierarchySet.Union(cursor.Shape));

        private KnownMembers Forgetting(HierarchySet hierarchies) => this with
        {
            Calculated = Calculated.RemoveAll(member => hierarchies.Contains(member.Hierarchy)),
            Unknown = Unknown | hierarchies,
        };
    }
}
