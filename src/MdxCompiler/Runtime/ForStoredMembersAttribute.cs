namespace MdxCompiler.Runtime;

/// <summary>
/// Names a sibling method with the same parameters that gives the same result whenever no argument is a calculated member.
/// Tight loops call that one, which is small enough to inline, and leave calculated members to their ordinary turn.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class ForStoredMembersAttribute(string method) : Attribute
{
    public string Method => method;
}
