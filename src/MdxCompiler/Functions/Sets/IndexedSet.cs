using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.Sets;

/// <summary>
/// A set that tuples can be looked up in. As a parameter it is prepared once, where the set does not change from cell
/// to cell.
/// </summary>
internal readonly struct IndexedSet
{
    // Scanning a few tuples is quicker than hashing them first.
    private const int MaxScanned = 16;

    private readonly TupleSet identities;
    private readonly TupleTable? table;
    private readonly ArraySegment<Member> firstPositions;

    private IndexedSet(EvaluationContext context, TupleSet set)
    {
        Set = set;
        identities = Lineage.Identities(context, set);
        if (set.Count > MaxScanned)
        {
            table = new TupleTable(context, set.Arity, set.Count);
            firstPositions = context.Scratch.Members(set.Count);
            for (int position = 0; position < set.Count; position++)
            {
                if (table.Add(identities[position]))
                {
                    firstPositions[table.Count - 1] = new Member(position);
                }
            }
        }
    }

    public TupleSet Set { get; }

    [Prepare(IsExpensive = true)]
    public static IndexedSet Of(EvaluationContext context, TupleSet set) => new(context, set);

    /// <summary>The first position of the tuple, or -1.</summary>
    public int IndexOf(EvaluationContext context, MemberTuple tuple) =>
        tuple.IsNull ? -1 : IndexOf(Lineage.Identities(context, tuple.AsSet).Members);

    /// <summary>The first position of a tuple that holds no visual total, or -1.</summary>
    public int IndexOf(ReadOnlySpan<Member> tuple)
    {
        if (table is not null)
        {
            return table.IndexOf(tuple) is >= 0 and int index ? firstPositions[index].Id : -1;
        }

        for (int position = 0; position < identities.Count; position++)
        {
            if (TupleTable.Same(identities[position], tuple))
            {
                return position;
            }
        }

        return -1;
    }
}
