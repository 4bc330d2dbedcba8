using System.Runtime.CompilerServices;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.Members;

/// <summary>
/// The counterparts of <see cref="Navigation"/>, each for the run of members from a first one on; see
/// <see cref="LanewiseAttribute"/>.
/// </summary>
internal static class LaneNavigation
{
    /// <summary>For measures it gives members that no read covers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneMembers StoredParent(EvaluationContext context, Member first)
    {
        if (first.IsMeasure)
        {
            return new LaneMembers(LaneMembers.Uncovered, default, default, default);
        }

        MemberTree tree = context.TreeOf(first);
        return new LaneMembers(
            tree.Parent(first),
            tree.Parent(new(first.Id + 1)),
            tree.Parent(new(first.Id + 2)),
            tree.Parent(new(first.Id + 3)));
    }
}
