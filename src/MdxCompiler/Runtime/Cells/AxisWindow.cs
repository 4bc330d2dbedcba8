using MdxCompiler.Model;
using MdxCompiler.Storage;

namespace MdxCompiler.Runtime;

/// <summary>
/// The few members of a large tier that the axes show, and to which a database can therefore keep its answer.
/// </summary>
internal sealed class AxisWindow
{
    // A longer list costs the database more to read than it saves.
    private const int MaxMembers = 1000;

    // Where the axes show more than one member in this many, the whole tier costs little more and serves other queries
    // too.
    private const int MinNarrowing = 3;

    private readonly Dictionary<Member, (Member First, int Count)> runs = [];

    private AxisWindow(CubeSchema schema, Member[] members)
    {
        Filter = new Selection(schema, new TupleSet(members));
        for (int first = 0, end = 1; first < members.Length; end++)
        {
            if (end == members.Length || members[end].Id != members[end - 1].Id + 1)
            {
                Array.ForEach(members[first..end], member => runs[member] = (members[first], end - first));
                first = end;
            }
        }
    }

    public Selection Filter { get; }

    /// <summary>Null where the axes show none of the tier, or too much of it.</summary>
    public static AxisWindow? Of(CubeSchema schema, TupleSet[] axes, Grain grain)
    {
        int most = Math.Min(MaxMembers, grain.Tier.Count / MinNarrowing);
        HashSet<Member> shown = [];
        foreach (TupleSet axis in axes)
        {
            foreach (Member member in axis.Members)
            {
                if (member.Hierarchy == grain.Hierarchy.Ordinal
                    && grain.Tier.Contains(member.Index)
                    && shown.Add(member)
                    && shown.Count > most)
                {
                    return null;
                }
            }
        }

        return shown.Count == 0 ? null : new AxisWindow(schema, [.. shown.OrderBy(member => member.Id)]);
    }

    public bool Contains(Member member) => runs.ContainsKey(member);

    /// <summary>The unbroken run of the window's members in which one of them lies.</summary>
    public (Member First, int Count) RunAround(Member member) => runs[member];
}
