using MdxCompiler.Model;

namespace MdxCompiler.Storage;

/// <summary>Tests facts one by one against a selection that is no cross product, such as <c>{(CA, Q1), (OR, Q2)}</c>.</summary>
internal sealed class TupleFilter(Selection selection, FactLink[] links)
{
    private readonly TupleIndex index = new(selection.Tuples);

    // The combinations of tiers that the tuples are at; a fact is rolled up to each in turn.
    private readonly Tier[][] signatures =
    [
        .. Enumerable.Range(0, selection.Tuples.Count)
            .Select(tuple => selection.Hierarchies.Select((hierarchy, position) => hierarchy.Tree.TierOf(selection.Tuples[tuple][position])).ToArray())
            .DistinctBy(tiers => string.Join(',', tiers))
            .Select(tiers => tiers.Select((tier, position) => links[position].Members.Tiers[tier]).ToArray()),
    ];

    public void Apply(int firstRow, Span<long> cells)
    {
        Span<Member> tuple = stackalloc Member[links.Length];
        for (int row = 0; row < cells.Length; row++)
        {
            if (cells[row] >= 0 && !Contains(firstRow + row, tuple))
            {
                cells[row] = CellLocator.Excluded;
            }
        }
    }

    private bool Contains(int row, Span<Member> tuple)
    {
        foreach (Tier[] tiers in signatures)
        {
            for (int position = 0; position < links.Length; position++)
            {
                FactLink link = links[position];
                int member = Math.Max(link.MemberOfKey[link.Keys[row]], link.Members.HasAll ? 1 : 0);
                tuple[position] = new Member(selection.Hierarchies[position].Ordinal, link.Members.AncestorIn(tiers[position], member));
            }

            if (index.Contains(tuple))
            {
                return true;
            }
        }

        return false;
    }
}
