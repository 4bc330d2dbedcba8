using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.Sets;

/// <summary>The natural order of siblings: the stored members, then the cube's calculated measures as defined, then other calculated members by name.</summary>
internal sealed class SiblingOrder(EvaluationContext context)
{
    private const long Calculated = 1L << 32;
    private const long Named = 2L << 32;

    private Dictionary<Member, int>? placesByName;

    public long KeyOf(Member member)
    {
        member = Lineage.Identity(context, member);
        return !member.IsCalculated ? context.TreeOf(member).PreorderPosition(member)
            : member.IsMeasure && !context.Program.Members.Defines(context.Members[member]) ? Calculated + member.CalculatedOrdinal
            : Named + (placesByName ??= PlacesByName()).GetValueOrDefault(member);
    }

    private Dictionary<Member, int> PlacesByName() => context.Schema.Hierarchies
        .SelectMany(context.Program.Members.CalculatedIn)
        .OrderBy(member => context.Members.NameOf(member).ToLowerInvariant(), StringComparer.Ordinal)
        .Index()
        .ToDictionary(entry => entry.Item, entry => entry.Index);
}
