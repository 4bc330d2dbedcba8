using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Optimization;

/// <summary>Loops inside the expression, such as a sum over the periods to date.</summary>
internal sealed partial class ProbeBuilder
{
    private static readonly Callee Union = Callee.Of(ShortlistUnion.Of);

    // A fold that starts empty stays so unless some turn changes it.
    private Probe OfFold(IrFold fold, Wanted wanted) =>
        OfTurns(
            fold,
            wanted is Wanted.Value or Wanted.NonZero && fold.Seed is IrLiteral { Value: null }
                ? Wanted.Value
                : Wanted.Anyone);

    private Probe OfTurns(IrFold fold, Wanted wanted)
    {
        LeaveOpen(fold.State);
        Probe turns = fold.Seed is IrLiteral
            ? OverSet(fold.Set, fold.Cursor, Union, () => OfStep(fold.Step, fold.State))
            : Probe.Unknown;
        return wanted == Wanted.Anyone ? Probe.Either(turns, Probe.Anyone) : turns;
    }

    private Probe OfValuesOver(IrRankingCandidates values)
    {
        if (values.Pinned.Single is null)
        {
            return Probe.Unknown;
        }

        return values.Set is IrFilter filter
            ? OverSet(filter.Set, filter.Cursor, Union, () => Both(Of(filter.Condition, Wanted.Value), OfValue()))
            : OverSet(values.Set, new SetCursor([values.Pinned]), Union, OfValue);

        Probe OfValue() => Of(values.Value, Wanted.Value);
    }

    // Combines the probes of all the turns.
    private Probe OverSet(IrNode set, SetCursor cursor, Callee combine, Func<Probe> ofTurn)
    {
        HierarchySet moved = HierarchySet.Union(cursor.Shape);
        if (combine == Union && DescentOf(set, moved) is { } descent)
        {
            LeaveOpen(cursor.Tuples, cursor.Index);
            return OverDescendants(descent, moved, ofTurn);
        }

        if (moved.Overlaps(Open) || !CanEvaluate(set))
        {
            return Probe.Unknown;
        }

        scopeDepth++;
        Probe turn = ofTurn();
        scopeDepth--;
        if (!turn.Narrows && !turn.HasChecks)
        {
            return turn.IsSafe ? OfShared(set) : Probe.Unknown;
        }

        return turn.Inside(code => Let(set, "set", tuples => Folded(tuples, code)), addsCheck: !NeverFails(set));

        IrNode Folded(IrNode tuples, IrNode code)
        {
            var found = new IrVariable(typeof(Shortlist), "found");
            return If(
                Call(Shortlist.IsWorthFolding, tuples),
                new IrFold(cursor, found, tuples, Probe.Nobody.Code, Call(combine, [found, code])),
                turn.HasChecks ? Constant(Shortlist.InDoubt) : Probe.Anyone.Code);
        }
    }

    // The call, if the set is of members below the current one. Without an All member, a default member that is below
    // it may have the facts of a measure that is not tied to the hierarchy.
    private IrCall? DescentOf(IrNode set, HierarchySet moved) =>
        set is IrCall call
        && call.Callee.Hint<DescendsAttribute>() is not null
        && moved.Single is int ordinal
        && program.Members.Schema.Hierarchies[ordinal].Table.HasAll
        && call.Children.All(argument => argument is IrContext or IrConstant
            || (Resolved(argument) is IrCurrent current && current.Hierarchy == ordinal))
        && call.Children.Any(argument => Resolved(argument) is IrCurrent)
            ? call
            : null;

    // A member has facts wherever one of its descendants does, so there is no need to visit them.
    private Probe OverDescendants(IrCall descent, HierarchySet moved, Func<Probe> ofTurn)
    {
        HierarchySet outer = descended;
        descended |= moved;
        scopeDepth++;
        Probe below = ofTurn();
        descended = outer;
        IrNode? level = descent.Children.FirstOrDefault(argument => argument.Type == typeof(Level));
        Probe itself = level is not null && SeesMember && moved.Contains(hierarchy) ? ofTurn() : Probe.Unknown;
        scopeDepth--;
        return !itself.Narrows ? below : new Probe(
            If(Call(LoopDomain.IsOfLevel, Domain, level!), itself.Code, below.Code),
            narrows: true,
            itself.HasChecks || below.HasChecks,
            itself.IsSafe && below.IsSafe);
    }
}
