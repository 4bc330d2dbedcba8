using MdxCompiler.Model;

namespace MdxCompiler.Storage;

/// <summary>
/// Tests facts one by one against a selection that is no cross product, such as <c>{(CA, Q1), (OR, Q2)}</c>.
/// </summary>
internal sealed class TupleFilter(Selection selection, FactLink[] links, QueryBudget budget)
{
    private readonly TupleTable index = TupleTable.Over(selection.Tuples, budget);

    // The combinations of tiers that the tuples are at; a fact is rolled up to each in turn.
    private readonly List<Tier[]> signatures = SignaturesOf(selection, budget);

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

    private static List<Tier[]> SignaturesOf(Selection selection, QueryBudget budget)
    {
        List<Tier[]> signatures = [];
        var tiers = new Tier[selection.Tuples.Arity];
        for (int tuple = 0; tuple < selection.Tuples.Count; tuple++)
        {
            budget.CheckAt(tuple);
            for (int position = 0; position < tiers.Length; position++)
            {
                Hierarchy hierarchy = selection.Hierarchies[position];
                tiers[position] = hierarchy.Table.Tiers[hierarchy.Tree.TierOf(selection.Tuples[tuple][position])];
            }

            if (!signatures.Exists(known => known.AsSpan().SequenceEqual(tiers)))
            {
                signatures.Add([.. tiers]);
            }
        }

        return signatures;
    }

    private bool Contains(int row, Span<Member> tuple)
    {
        foreach (Tier[] tiers in signatures)
        {
            for (int position = 0; position < links.Length; position++)
            {
                FactLink link = links[position];
                int member = Math.Max(link.MemberOfKey[link.Keys[row]], link.Members.HasAll ? 1 : 0);
                tuple[position] = new Member(
                    selection.Hierarchies[position].Ordinal, link.Members.AncestorIn(tiers[position], member));
            }

            if (index.Contains(tuple))
            {
                return true;
            }
        }

        return false;
    }
}
