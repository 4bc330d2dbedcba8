using MdxCompiler.Diagnostics;
using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>Evaluates a cell that has calculated members among its coordinates, by solve order.</summary>
internal sealed class CellDispatcher(EvaluationContext context) : IRunState
{
    private readonly Dictionary<Selection, TupleSet> standIns = [];
    private readonly Dictionary<Selection, Member> shiftedStandIns = [];
    private readonly Dictionary<Member, TupleSet?> ownMembers = [];
    private (TupleSet Set, TupleSet StandIn) lastStandIn;

    private CellReader AnyCell =>
        field ??= context.ReaderOf(new ReadSite(null, [.. Enumerable.Range(0, context.Current.Length)]));

    /// <summary>Combines the totals of two parts of a cell; empty is no part at all.</summary>
    public static Number Combine(Aggregator aggregator, Number total, Number part) => aggregator switch
    {
        Aggregator.Min => Arithmetic.Least(total, part),
        Aggregator.Max => Arithmetic.Greatest(total, part),
        _ => Arithmetic.Add(total, part),
    };

    public static Aggregator AggregatorOf(EvaluationContext context, Member measure) =>
        measure.IsCalculated
            ? throw new EvaluationException(Problems.NoAggregator(context.Members.UniqueNameOf(measure)))
        : measure.IsNull ? Aggregator.Sum
        : context.Schema.MeasureOf(measure).Aggregator;

    /// <summary>
    /// Evaluates the current member with the highest solve order; a tie goes to the earlier hierarchy.
    /// </summary>
    public CellValue Evaluate()
    {
        Member winner = default;
        CalculatedMember? definition = null;
        foreach (Member member in context.Current)
        {
            if (member.IsCalculated
                && context.Members[member] is var candidate
                && (definition is null || candidate.SolveOrder > definition.SolveOrder))
            {
                winner = member;
                definition = candidate;
            }
        }

        return definition!.Rollup is { } selection
            ? RollUp(winner, selection)
            : context.Unit.EvaluateValue(context.FormulaOf(winner)!.Value!.Value);
    }

    /// <summary>A tuple of members that stand for the whole set as one coordinate. The set must not be empty.</summary>
    public MemberTuple StandInFor(TupleSet set)
    {
        if (!lastStandIn.Set.IsSameSlice(set))
        {
            // The selection may stay in the cuboid cache, so it must not hold on to a larger array that the set is a
            // slice of.
            var selection = new Selection(context.Schema, set.Copy(context.Settings.Budget), context.Settings.Budget);
            if (!standIns.TryGetValue(selection, out TupleSet standIn))
            {
                Member[] members =
                    [.. selection.Hierarchies.Select(hierarchy => context.AddMember(StandIn(hierarchy, selection)))];
                standIns[selection] = standIn = new TupleSet(members, 0, 1, members.Length);
            }

            lastStandIn = (context.Scratch.Holds(set) ? selection.Tuples : set, standIn);
        }

        return new MemberTuple(lastStandIn.StandIn);
    }

    /// <summary>The same for members of one hierarchy that a step sideways from another set has given.</summary>
    public Member ShiftedStandInFor(TupleSet members)
    {
        var selection = new Selection(context.Schema, members.Copy(context.Settings.Budget), context.Settings.Budget);
        if (!shiftedStandIns.TryGetValue(selection, out Member standIn))
        {
            standIn = context.AddMember(StandIn(selection.Hierarchies[0], selection) with { IsShifted = true });
            shiftedStandIns[selection] = standIn;
        }

        return standIn;
    }

    /// <inheritdoc cref="Selections.Factor"/>
    public TupleSet? OwnMembersOf(Member standIn)
    {
        if (!ownMembers.TryGetValue(standIn, out TupleSet? members))
        {
            members = Selections.Factor(context, context.Members[standIn].Rollup!, standIn.Hierarchy);
            ownMembers[standIn] = members;
        }

        return members;
    }

    public void Reset()
    {
        standIns.Clear();
        shiftedStandIns.Clear();
        ownMembers.Clear();
        lastStandIn = default;
    }

    private static CalculatedMember StandIn(Hierarchy hierarchy, Selection selection) =>
        new("#set", hierarchy.Levels[0], hierarchy.NullMember)
        {
            Rollup = selection,
            SolveOrder = CalculatedMember.SlicerSolveOrder
        };

    private CellValue RollUp(Member standIn, Selection selection)
    {
        context.Enter(standIn);
        TupleSet tuples = Selections.StillCurrent(context, selection, standIn).Tuples;
        tuples = Selections.ForTotalOf(context, context.Current[0], tuples);
        Checkpoint caller = context.Save();
        Aggregator aggregator = context.Current[0].IsCalculated
            ? Aggregator.Sum
            : AggregatorOf(context, context.Current[0]);
        Number total = Number.Empty;
        for (int index = 0; index < tuples.Count; index++)
        {
            context.Spend(4);
            context.SetCurrent(tuples[index]);
            for (int ordinal = 0; ordinal < context.Current.Length; ordinal++)
            {
                AnyCell.At(ordinal, context.Current[ordinal]);
            }

            total = Combine(aggregator, total, AnyCell.Read());
        }

        context.Restore(caller);
        context.Leave();
        return CellValue.Of(total);
    }
}
