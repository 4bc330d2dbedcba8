using System.Runtime.InteropServices;
using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Ir;
using MdxCompiler.Lowering;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Functions.Sets;

/// <summary>The keyword that drills into the children too.</summary>
internal enum DrillDepth
{
    Recursive = 1,
}

/// <summary>The keyword that counts calculated members as children.</summary>
internal enum CalculatedChildren
{
    IncludeCalcMembers = 1,
}

/// <summary>Functions that put members' children after them, as a pivot table does when a row is opened.</summary>
[FunctionFamily("Sets")]
internal static class Drilling
{
    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        new SpecialForm(
            "DrilldownLevel", CallForm.Function, TypeKind.Set,
            [
                Takes.Set,
                OptionalLevel,
                new("index", TypeKind.Integer, DefaultArgument.Omitted),
                Takes.Keyword<CalculatedChildren>("include")
            ],
            "The set with the children of the level's members after them; by default, of the lowest level in the set. "
            + "With an index, of every member at that position of the tuples.",
            "DrilldownLevel({[Time].[2019], [Time].[2020]})")
        {
            Binding = (call, binder) =>
            {
                binder.Session.ReachAllIn(call[3] is BoundOmitted ? default : call.Type.Hierarchies);
                return call;
            },
            Lowering = LowerLevel,
        },
        Ranked("DrilldownLevelTop", descending: true),
        Ranked("DrilldownLevelBottom", descending: false),
    ];

    private static Parameter OptionalLevel => new("level", TypeKind.Level, DefaultArgument.Omitted);

    [Function(
        "DrilldownMember",
        "The first set with the children of the second set's members after them; "
        + "`RECURSIVE` drills into those children too.",
            "DrilldownMember([Time].[Year].Members, {[Time].[2020]})")]
    public static TupleSet DrilldownMember(
        EvaluationContext context, TupleSet set, TupleSet members, DrillDepth? depth = null)
    {
        TupleTable drilled = FirstMembers(context, members);
        SetBuilder result = SetAlgebra.StartLike(context, set);

        // The tuples that wait their turn, the next one last. A hierarchy can be too deep to recurse over.
        List<Member> waiting = [];
        for (int index = 0; index < set.Count; index++)
        {
            waiting.AddRange(set[index]);
            while (waiting.Count > 0)
            {
                int start = waiting.Count - set.Arity;
                result.Add(CollectionsMarshal.AsSpan(waiting)[start..]);
                waiting.RemoveRange(start, set.Arity);
                ReadOnlySpan<Member> tuple = result.ToSet()[result.Count - 1];
                int position = FirstPositionIn(context, drilled, tuple);
                TupleSet children = position < 0 ? TupleSet.Empty : Lineage.Children(context, tuple[position]);
                if (depth is null)
                {
                    AddEach(context, ref result, tuple, position, children);
                    break;
                }

                for (int child = children.Count - 1; child >= 0; child--)
                {
                    context.Spend(1);
                    waiting.AddRange(tuple);
                    waiting[waiting.Count - set.Arity + position] = children.MemberAt(child);
                }
            }
        }

        return result.ToSet();
    }

    [Function(
        "ToggleDrillState",
        "The first set with each of the second set's members opened, or closed if its descendants follow it already.",
            "ToggleDrillState([Time].[Year].Members, {[Time].[2020]})")]
    public static TupleSet ToggleDrillState(EvaluationContext context, TupleSet set, TupleSet members)
    {
        TupleTable toggled = FirstMembers(context, members);
        SetBuilder result = SetAlgebra.StartLike(context, set);
        for (int index = 0; index < set.Count; index++)
        {
            ReadOnlySpan<Member> tuple = set[index];
            result.Add(tuple);
            if (FirstPositionIn(context, toggled, tuple) is >= 0 and int position)
            {
                bool isOpen = IsAbove(context, tuple, set, index + 1, position);
                AddEach(
                    context,
                    ref result,
                    tuple,
                    position,
                    isOpen ? TupleSet.Empty : Lineage.Children(context, tuple[position]));
                while (IsAbove(context, tuple, set, index + 1, position))
                {
                    index++;
                }
            }
        }

        return result.ToSet();
    }

    /// <summary>
    /// Drills into the members of a level, or of the lowest one, that their descendants do not follow already.
    /// </summary>
    public static TupleSet IntoLevel(EvaluationContext context, TupleSet set, Level? level, bool includesCalculated)
    {
        int position = PositionOf(set, level);
        int depth = level?.Depth ?? 0;
        for (int index = 0; level is null && index < set.Count; index++)
        {
            context.Spend(1);
            depth = Math.Max(depth, context.Members.LevelOf(set[index][position]).Depth);
        }

        SetBuilder result = SetAlgebra.StartLike(context, set);
        for (int index = 0; index < set.Count; index++)
        {
            context.Spend(2);
            result.Add(set[index]);
            if (context.Members.LevelOf(set[index][position]).Depth == depth
                && !IsAbove(context, set[index], set, index + 1, position))
            {
                AddChildren(context, ref result, set[index], position, includesCalculated);
            }
        }

        return result.ToSet();
    }

    public static TupleSet IntoPosition(EvaluationContext context, TupleSet set, Number index, bool includesCalculated)
    {
        int position = index.IsEmpty ? -1 : Values.ToInteger(index);
        if ((uint)position >= set.Arity)
        {
            return set;
        }

        SetBuilder result = SetAlgebra.StartLike(context, set);
        for (int tuple = 0; tuple < set.Count; tuple++)
        {
            result.Add(set[tuple]);
            AddChildren(context, ref result, set[tuple], position, includesCalculated);
        }

        return result.ToSet();
    }

    /// <summary>
    /// The tuple with each child in place of its first member, or of its member of the level; none if that is of
    /// another level.
    /// </summary>
    public static TupleSet ChildTuples(EvaluationContext context, TupleSet set, int index, Level? level)
    {
        int position = PositionOf(set, level);
        Level own = context.Members.LevelOf(set[index][position]);
        if (level is not null && own != level)
        {
            return own.Hierarchy.Dimension == level.Hierarchy.Dimension ? TupleSet.Empty
                : throw new EvaluationException(
                    Problems.LevelOfOtherDimension(
                        level.UniqueName, context.Members.UniqueNameOf(set[index][position])));
        }

        TupleSet children = Lineage.Children(context, set[index][position]);
        if (set.Arity == 1)
        {
            return children;
        }

        var result = new SetBuilder(context, set.Arity, children.Count);
        AddEach(context, ref result, set[index], position, children);
        return result.ToSet();
    }

    private static int PositionOf(TupleSet set, Level? level)
    {
        int position = level is null || set.Count == 0 ? 0 : set.Arity - 1;
        while (position > 0 && set.MemberAt(position).Hierarchy != level!.Hierarchy.Ordinal)
        {
            position--;
        }

        return position;
    }

    private static TupleTable FirstMembers(EvaluationContext context, TupleSet set)
    {
        var members = new TupleTable(context, 1, set.Count);
        for (int index = 0; index < set.Count; index++)
        {
            members.Add(Lineage.Identity(context, set[index][0]));
        }

        return members;
    }

    private static int FirstPositionIn(EvaluationContext context, TupleTable members, ReadOnlySpan<Member> tuple)
    {
        for (int position = 0; position < tuple.Length; position++)
        {
            if (members.Contains(Lineage.Identity(context, tuple[position])))
            {
                return position;
            }
        }

        return -1;
    }

    private static bool IsAbove(
        EvaluationContext context, ReadOnlySpan<Member> tuple, TupleSet set, int index, int position)
    {
        context.Spend(1);
        return index < set.Count && Lineage.IsAncestor(context, tuple[position], set[index][position]);
    }

    private static void AddChildren(
        EvaluationContext context,
        ref SetBuilder result,
        ReadOnlySpan<Member> tuple,
        int position,
        bool includesCalculated)
    {
        AddEach(context, ref result, tuple, position, Lineage.Children(context, tuple[position]));
        if (includesCalculated)
        {
            AddEach(context, ref result, tuple, position, CalculatedMembers.ChildrenOf(context, tuple[position]));
        }
    }

    private static void AddEach(
        EvaluationContext context, ref SetBuilder result, ReadOnlySpan<Member> tuple, int position, TupleSet members)
    {
        context.Spend(1 + members.Count);
        foreach (Member member in members.Members)
        {
            Span<Member> target = result.AddUnfilled(1);
            tuple.CopyTo(target);
            target[position] = member;
        }
    }

    private static IrNode LowerLevel(BoundCall call, Lowerer ir)
    {
        bool includesCalculated = call[3] is not BoundOmitted;
        ir.Methods.EscapeAllIn(includesCalculated ? call.Type.Hierarchies : default);
        (Delegate drill, IrNode where) = call[2] is BoundOmitted || call[1] is not BoundOmitted
            ? (IntoLevel, LowerOptional(call[1], ir))
            : ((Delegate)IntoPosition, ir.Lower(call[2]));
        return Call(drill, [ir.Lower(call[0]), where, Literal(includesCalculated)], effects: Effects.Expensive);
    }

    private static IrNode LowerOptional(BoundExpression level, Lowerer ir) =>
        level is BoundOmitted ? Empty(typeof(Level)) : ir.Lower(level);

    private static SpecialForm Ranked(string name, bool descending) => new(
        name, CallForm.Function, TypeKind.Set, [Takes.Set, new("count", TypeKind.Integer), OptionalLevel, Takes.Number],
        "The set with each member, or each of the level, followed by that many of its children: "
        + $"those with the {(descending ? "greatest" : "least")} values.",
        $"{name}({{[Time].[2020]}}, 2, , [Measures].[Store Sales])")
    {
        Lowering = (call, ir) => LowerRanked(call, ir, descending),
    };

    private static IrNode LowerRanked(BoundCall call, Lowerer ir, bool descending)
    {
        IrNode[] arguments = [ir.Lower(call[0]), Call(Values.ToInteger, ir.Lower(call[1])), LowerOptional(call[2], ir)];
        return Let(arguments, "argument", bound => Drill(set: bound[0], count: bound[1], level: bound[2]));

        IrNode Drill(IrNode set, IrNode count, IrNode level)
        {
            IrNode drilled = LoopOver([], set, "drilled", Call(SetAlgebra.StartLike, set), turn =>
            {
                IrNode children = Call(ChildTuples, turn.Set, turn.Index, level);
                IrNode withParent = Call(SetAlgebra.AppendAt, turn.State, turn.Set, turn.Index);
                return Let(children, "children", bound => Call(SetAlgebra.AppendAll, withParent, Best(bound, count)));
            });
            return Call(SetAlgebra.Finish, drilled);
        }

        IrNode Best(IrNode children, IrNode count) => Call(
            TopAndBottom.FirstByNumber,
            children,
            count,
            ir.ValuesOver(call, children, ir.Lower(call[3])),
            Literal(descending));
    }
}
