using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.Sets;

/// <summary>
/// The natural order of siblings as sort keys: by ordinal, and by name for the calculated members that have none.
/// </summary>
internal sealed class SiblingOrder(EvaluationContext context)
{
    private Dictionary<Member, int>? placesByName;

    public long KeyOf(Member member)
    {
        member = Lineage.Identity(context, member);
        return ((long)context.Members.OrdinalOf(member) << 32)
            + (member.IsCalculated ? (placesByName ??= PlacesByName()).GetValueOrDefault(member) : 0);
    }

    private Dictionary<Member, int> PlacesByName()
    {
        MemberDirectory members = context.Program.Members;
        context.Spend(8 * members.CalculatedCount);
        return context.Schema.Hierarchies
            .SelectMany(members.CalculatedIn)
            .OrderBy(members.NameOf, StringComparer.OrdinalIgnoreCase)
            .Index()
            .ToDictionary(entry => entry.Item, entry => entry.Index + 1);
    }
}
