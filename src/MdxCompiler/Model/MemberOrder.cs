namespace MdxCompiler.Model;

/// <summary>
/// Hierarchy order for stored and calculated members alike. Calculated members follow their stored siblings, by name;
/// a cube's own measures keep the places that the model gives them.
/// </summary>
internal sealed class MemberOrder(MemberDirectory members, bool childrenFirst = false) : IComparer<Member>
{
    public int Compare(Member x, Member y)
    {
        int depthOfX = members.DepthOf(x);
        int depthOfY = members.DepthOf(y);
        Member left = Climb(x, depthOfX - depthOfY);
        Member right = Climb(y, depthOfY - depthOfX);
        if (left == right)
        {
            return childrenFirst ? depthOfY - depthOfX : depthOfX - depthOfY;
        }

        while (members.ParentOf(left) != members.ParentOf(right))
        {
            left = members.ParentOf(left);
            right = members.ParentOf(right);
        }

        return CompareSiblings(left, right);
    }

    private Member Climb(Member member, int steps)
    {
        for (; steps > 0; steps--)
        {
            member = members.ParentOf(member);
        }

        return member;
    }

    private int CompareSiblings(Member x, Member y)
    {
        int order = members.OrdinalOf(x).CompareTo(members.OrdinalOf(y));
        order = order != 0
            ? order
            : string.Compare(members.NameOf(x), members.NameOf(y), StringComparison.OrdinalIgnoreCase);
        return order != 0 ? order : x.Id.CompareTo(y.Id);
    }
}
