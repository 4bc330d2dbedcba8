using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>
/// Finds the members whose property is a given text, as in <c>Get('Epic') = [Epic].CurrentMember.Name</c>. This is a
/// hash join: the members are kept in a cuboid with a row for each hash of their texts.
/// </summary>
internal static class MembersWithText
{
    [NeverFails]
    public static Shortlist? Of(
        EvaluationContext context, LoopDomain domain, MemberProperty<string?> column, string? text)
    {
        if (text is null)
        {
            return Shortlist.Nobody;
        }

        return domain.IsCoveredBy(column) && context.Shortlists.IndexOf(column).Ask() is { } index
            ? SparseLine.Of(index, CellOf(text, domain.First.Index), domain, rows: null)
            : null;
    }

    /// <summary>A member's cell in the index, if it has that text.</summary>
    public static long CellOf(string text, int memberIndex) =>
        ((long)(uint)text.GetHashCode(StringComparison.Ordinal) * Member.FirstCalculatedIndex) + memberIndex;
}
