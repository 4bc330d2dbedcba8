using MdxCompiler.Diagnostics;
using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>The conversions between members, levels, hierarchies and dimensions that generated code applies.</summary>
internal static class Elements
{
    public static Member CurrentMember(EvaluationContext context, Hierarchy hierarchy) =>
        RequireSingle(context, context.Current[hierarchy.Ordinal]);

    public static Member RequireSingle(EvaluationContext context, Member current) =>
        current.IsCalculated
            && context.Members[current] is { Rollup: not null, SolveOrder: CalculatedMember.SlicerSolveOrder }
            ? throw new EvaluationException(Problems.CurrentMemberIsSet(context.HierarchyOf(current).UniqueName))
            : current;

    [Coarsens]
    public static Level LevelOf(EvaluationContext context, Member member) => context.Members.LevelOf(member);

    public static Hierarchy HierarchyOf(EvaluationContext context, Member member) => context.HierarchyOf(member);

    public static Hierarchy HierarchyOfLevel(Level level) => level.Hierarchy;

    public static Hierarchy DefaultHierarchy(Dimension dimension) => dimension.Hierarchies[0];

    public static Dimension DimensionOf(Hierarchy hierarchy) => hierarchy.Dimension;

    public static TupleSet MembersOf(Level level) => level.Members;

    /// <summary>
    /// What an <c>Aggregate(set)</c> member, a member whose formula is a member, or a compound slicer stands for; null
    /// for any other. A function that calls this must be declared with <c>ContextUse.MemberParts</c>.
    /// </summary>
    public static TupleSet? PartsOf(EvaluationContext context, Member member)
    {
        if (!member.IsCalculated || context.FormulaOf(member)?.Parts is not int entry)
        {
            return member.IsCalculated ? context.Members[member].Rollup?.Tuples : null;
        }

        context.Enter(member);
        TupleSet parts = context.Unit.EvaluateSet(entry);
        context.Leave();
        return parts;
    }

    /// <summary>
    /// As <see cref="PartsOf"/>, but null for parts that are tuples or of another hierarchy, which cannot stand where
    /// the member does.
    /// </summary>
    public static TupleSet? OwnPartsOf(EvaluationContext context, Member member) => PartsOf(context, member) switch
    {
        { Count: 0 } => TupleSet.Empty,
        { Arity: 1 } parts when parts.MemberAt(0).Hierarchy == member.Hierarchy => parts,
        _ => null,
    };
}
