using MdxCompiler.Functions.Sets;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.EazyBi;

/// <summary>
/// The members at one position of an axis as a forest: which lies inside which, and what each adds to its siblings.
/// </summary>
internal sealed class Nesting
{
    private readonly EvaluationContext context;
    private readonly Dictionary<Member, Member[]?> leaves = [];
    private readonly Dictionary<Member, Member> containers = [];
    private readonly Dictionary<Member, Member[]> shares = [];

    /// <param name="context">The running query.</param>
    /// <param name="members">The members, without repeats.</param>
    public Nesting(EvaluationContext context, ImmutableArray<Member> members)
    {
        this.context = context;
        Coverage all = CoverageOf(members);
        Dictionary<Member, Member[]> outer =
            members.ToDictionary(member => member, member => all.Containers(member).ToArray());

        // Where an aggregate has to be taken apart, those of its parts that are shown stand on their own.
        HashSet<Member> counted = [.. CoverageOf([.. members.Where(member => outer[member].Length == 0)]).Disjoint()];
        foreach (Member member in members.Where(member => outer[member].Length > 0 && !counted.Contains(member)))
        {
            containers[member] = outer[member].MaxBy(container => outer[container].Length);
        }

        foreach (IGrouping<Member?, Member> siblings in members.GroupBy(ContainerOf))
        {
            ShareOut([.. siblings]);
        }
    }

    /// <summary>The smallest of the other members that holds all of this one.</summary>
    public Member? ContainerOf(Member member) =>
        containers.TryGetValue(member, out Member container) ? container : null;

    /// <summary>The member itself or, where it overlaps a sibling, those of its parts that no sibling counts.</summary>
    public Member[] ShareOf(Member member) => shares[member];

    private void ShareOut(ImmutableArray<Member> siblings)
    {
        Coverage coverage = CoverageOf(siblings);
        HashSet<Member> unclaimed = [.. coverage.Disjoint().Except(coverage.Incomparable())];
        HashSet<Member> whole = [.. siblings.Where(unclaimed.Remove)];
        foreach (Member member in siblings)
        {
            context.Spend(4);
            shares[member] = whole.Contains(member) ? [member] : [.. (LeavesOf(member) ?? []).Where(unclaimed.Remove)];
        }
    }

    private Coverage CoverageOf(ImmutableArray<Member> members) =>
        new(context.Members, members, LeavesOf, context.Settings.Budget);

    private Member[]? LeavesOf(Member member)
    {
        if (!member.IsCalculated)
        {
            return null;
        }

        if (!leaves.TryGetValue(member, out Member[]? found))
        {
            found = leaves[member] = Unwrap(member);
        }

        return found;
    }

    // A member whose set fails shows that in its own cells; here it counts as any other formula.
    private Member[]? Unwrap(Member member)
    {
        Checkpoint start = context.Save();
        try
        {
            Member[] found = MemberSetFunctions.CascadingChildrenSet(context, member).Members.ToArray();
            return found.Contains(member) ? null : found;
        }
        catch (EvaluationException failure) when (!failure.IsLimit)
        {
            context.Recover(start);
            return null;
        }
    }
}
