using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Functions.Members;
using MdxCompiler.Ir;
using MdxCompiler.Lowering;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Functions.Sets;

/// <summary>
/// Which descendants are wanted: those at the given depth, above it, below it, or those without children.
/// </summary>
[Flags]
internal enum DescendantsFlag
{
    Self = 1,
    Before = 2,
    After = 4,
    SelfAndBefore = Self | Before,
    SelfAndAfter = Self | After,
    BeforeAndAfter = Before | After,
    SelfBeforeAfter = Self | Before | After,
    Leaves = 8,
}

/// <summary>The members below a member, in hierarchy order, and those above it.</summary>
[FunctionFamily("Sets")]
internal static class Descent
{
    private const string AtLevelMeaning =
        "The members of a level at or below the member. A flag adds or substitutes those above the level (`BEFORE`) "
        + "or below it (`AFTER`), or keeps only `LEAVES`.";

    private const string AtDistanceMeaning =
        "The members that many generations below the member, or as the flag says; with no distance, "
        + "the member and all below it.";

    private const string OfSetMeaning = "The descendants of each member of the set, without duplicates.";

    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        Descendants(
            new("member", TypeKind.Member),
            new("level", TypeKind.Level),
            AtLevelMeaning,
            "Descendants([Time].[2021], [Time].[Month])"),
        Descendants(
            new("member", TypeKind.Member),
            new("distance", TypeKind.Integer, DefaultArgument.Omitted),
            AtDistanceMeaning,
            "Descendants([Time].[2021], 1, SELF_AND_BEFORE)"),
        Descendants(
            Takes.Set,
            new("level", TypeKind.Level),
            OfSetMeaning,
            "Descendants({[Time].[2020], [Time].[2021]}, [Time].[Quarter])"),
        Descendants(
            Takes.Set,
            new("distance", TypeKind.Integer, DefaultArgument.Omitted),
            OfSetMeaning,
            "Descendants({[Time].[2020], [Time].[2021]}, 1)"),
    ];

    [Function(
        "Ascendants",
        "The member and its ancestors, from the member up.",
        "Ascendants([Time].[2020].[Q1 2020])", Empty = "The empty set for the null member.",
        Traits = FunctionTraits.Navigates)]
    public static TupleSet Ascendants(EvaluationContext context, Member member)
    {
        var result = new SetBuilder(context);
        while (!member.IsNull)
        {
            result.Add(member);
            member = Navigation.ParentFor(context, Lineage.Identity(context, member), nameof(Ascendants));
        }

        return result.ToSet();
    }

    /// <summary>The usual form, which is a slice of the level.</summary>
    [Descends]
    public static TupleSet InLevel(EvaluationContext context, Member member, Level level) =>
        member.IsCalculated
            || member.IsNull
            || member.Hierarchy != level.Hierarchy.Ordinal
            || level.Definition.IsParentChild
            ? AroundLevel(context, member, level, DescendantsFlag.Self)
            : context.TreeOf(member).DescendantsInTier(member, level.FirstTier);

    /// <summary>
    /// A level of another hierarchy stands for its depth, so <c>[Time].[Month]</c> finds the months of a fiscal year
    /// too.
    /// </summary>
    public static TupleSet AroundLevel(EvaluationContext context, Member member, Level level, DescendantsFlag flag) =>
        SetAt(context, member) is { } set
            ? AroundLevelOfEach(context, set, level, flag)
            : Walk(context, member, level.Depth, flag, countsLevels: true);

    public static TupleSet AtDistance(EvaluationContext context, Member member, Number distance, DescendantsFlag flag)
    {
        if (SetAt(context, member) is { } set)
        {
            return AtDistanceFromEach(context, set, distance, flag);
        }

        int generations = distance.IsEmpty ? -1 : Values.ToInteger(distance);
        if (flag == DescendantsFlag.Leaves)
        {
            // As in Mondrian, leaves reach one generation past the distance, and a leaf is its own only at a given
            // distance.
            return generations >= 0 ? Walk(context, member, generations + 1L, flag, countsLevels: false)
                : Lineage.Children(context, member).Count > 0
                    ? Walk(context, member, long.MaxValue, flag, countsLevels: false)
                : TupleSet.Empty;
        }

        return flag == DescendantsFlag.Self && generations == 1
            ? Lineage.Children(context, member)
            : Walk(context, member, generations, flag, countsLevels: false);
    }

    public static TupleSet Subtree(EvaluationContext context, Member member) =>
        !member.IsCalculated && context.TreeOf(member).Subtree(member) is { Count: > 0 } subtree
            ? subtree
            : AtDistance(context, member, 0, DescendantsFlag.SelfBeforeAfter);

    private static SetCoordinate? SetAt(EvaluationContext context, Member member) =>
        SetCoordinate.FindOrWarn(context, member, "Descendants");

    private static TupleSet AroundLevelOfEach(
        EvaluationContext context, SetCoordinate set, Level level, DescendantsFlag flag) =>
        set.Gather(part =>
            flag == DescendantsFlag.Self ? InLevel(context, part, level) : AroundLevel(context, part, level, flag));

    private static TupleSet AtDistanceFromEach(
        EvaluationContext context, SetCoordinate set, Number distance, DescendantsFlag flag) =>
        set.Gather(part => AtDistance(context, part, distance, flag));

    // Visits the subtree in preorder, and jumps over the branches that cannot hold what is wanted.
    private static TupleSet Walk(
        EvaluationContext context, Member top, long target, DescendantsFlag flag, bool countsLevels)
    {
        var result = new SetBuilder(context);
        Member stored = Lineage.Identity(context, top);
        TupleSet subtree = stored.IsCalculated ? TupleSet.Empty : context.TreeOf(stored).Subtree(stored);
        int topDepth = countsLevels ? 0 : GenerationOf(context, stored);
        for (int position = 0; !top.IsNull && position < Math.Max(1, subtree.Count);)
        {
            context.Spend(2);
            Member member = position == 0 ? stored : subtree.MemberAt(position);
            int size = member.IsCalculated ? 1 : Math.Max(1, context.TreeOf(member).Subtree(member).Count);
            int depth = countsLevels ? context.Members.LevelOf(member).Depth : GenerationOf(context, member) - topDepth;
            DescendantsFlag place = depth < target ? DescendantsFlag.Before
                : depth == target ? DescendantsFlag.Self
                : DescendantsFlag.After;
            bool isWantedLeaf =
                size == 1 && (place == DescendantsFlag.Self || (place == DescendantsFlag.Before && !countsLevels));
            if (flag == DescendantsFlag.Leaves ? isWantedLeaf : flag.HasFlag(place))
            {
                result.Add(position == 0 ? top : member);
            }

            bool descends = place == DescendantsFlag.Before || flag.HasFlag(DescendantsFlag.After)
                || (flag == DescendantsFlag.Leaves && place == DescendantsFlag.Self);
            position += descends ? 1 : size;
        }

        return result.ToSet();
    }

    // Tiers are generations, except where a ragged hierarchy leaves gaps.
    private static int GenerationOf(EvaluationContext context, Member member) =>
        member.IsCalculated ? 0
        : context.HierarchyOf(member).Table is { Hidden: not null, DataMemberOffset: 0 }
            ? context.Members.DepthOf(member)
        : context.TreeOf(member).TierOf(member);

    private static SpecialForm Descendants(Parameter start, Parameter depth, string description, string example) =>
        new(
            "Descendants",
            CallForm.Function,
            TypeKind.Set,
            [start, depth, Takes.Keyword<DescendantsFlag>("flag")],
            description,
            example)
        {
            EmptyBehaviour = "The empty set for the null member.",
            Binding = Bind,
            Lowering = Lower,
        };

    // A member in the place of the level stands for its level; only a measure is read as a distance.
    private static BoundExpression Bind(BoundCall call, Binder binder) =>
        call[0].Type.Shape.Length > 1 ? binder.Error(Problems.NeedsMembers("Descendants"), call[0].Syntax)
        : call[1] is BoundOmitted && call[2] is BoundConstant { Value: not DescendantsFlag.Leaves }
            ? binder.Error(
                Problems.InvalidCall("Descendants", "it needs a level or a distance, unless the flag is LEAVES."),
                call[2].Syntax)
        : call[1] is BoundConversion { Operand: BoundCell { Coordinates: [{ Kind: TypeKind.Member } member] } }
            && !member.Type.Hierarchies.Contains(0)
            ? call with { Arguments = call.Arguments.SetItem(1, binder.Convert(member, TypeKind.Level)) }
        : call;

    private static IrNode Lower(BoundCall call, Lowerer ir)
    {
        if (call[0].Kind == TypeKind.Member)
        {
            return LowerFor(ir.Lower(call[0]), call, ir);
        }

        IrNode all = ir.Fold(call[0], "descendants", Call(SetAlgebra.Start, Literal(16)), turn => Call(
            SetAlgebra.AppendAll,
            turn.State,
            LowerFor(Call(SetAlgebra.MemberAt, turn.Set, turn.Index, Literal(1), Literal(0)), call, ir)));
        return Call(SetOperations.Distinct, Call(SetAlgebra.Finish, all));
    }

    private static IrNode LowerFor(IrNode member, BoundCall call, Lowerer ir)
    {
        var flag = (DescendantsFlag?)(call[2] as BoundConstant)?.Value;
        return (call[1].Kind, flag ?? DescendantsFlag.Self) switch
        {
            (TypeKind.Omitted, DescendantsFlag.Self) => Navigation.Call(ir, call, Subtree, [member]),
            (TypeKind.Level, DescendantsFlag.Self) => Navigation.Call(ir, call, InLevel, [member, ir.Lower(call[1])]),
            (var kind, var wanted) => Navigation.Call(
                ir,
                call,
                kind == TypeKind.Level ? AroundLevel : (Delegate)AtDistance,
                [member, kind == TypeKind.Omitted ? Empty(typeof(Number)) : ir.Lower(call[1]), Literal(wanted)],
                isExpensive: true),
        };
    }
}
