using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>One set of a cross product: where each tuple stands in it, and which tiers its tuples are at.</summary>
internal sealed class FactorIndex
{
    // Null for a run of consecutive members of one tier, such as a level, where a subtraction finds the position.
    private readonly TupleTable? index;
    private readonly EvaluationContext context;
    private readonly (Member, Member)?[] bounds;

    public FactorIndex(EvaluationContext context, TupleSet set, int offset)
    {
        this.context = context;
        Set = set;
        Offset = offset;
        context.Spend(set.Count);
        index = set.IsRun && SameTiers(set[0], set[set.Count - 1])
            ? null
            : TupleTable.Over(set, context.Settings.Budget);
        bounds = new (Member, Member)?[set.Arity];
        bounds[0] = index is null ? (set.MemberAt(0), set.MemberAt(set.Count - 1)) : null;
    }

    public TupleSet Set { get; }

    /// <summary>Where the set's members start in a tuple of the product.</summary>
    public int Offset { get; }

    /// <summary>The members with the least and the greatest number at one position of the product's tuples.</summary>
    public (Member Least, Member Greatest) BoundsAt(int position) =>
        bounds[position - Offset] ??= FindBounds(position - Offset);

    /// <summary>The first position of the set's part of a tuple of the product, or a negative number.</summary>
    public int IndexOf(Member[] tuple) => index is not null ? index.IndexOf(tuple.AsSpan(Offset, Set.Arity))
        : tuple[Offset].Id - Set.MemberAt(0).Id is var position && position < Set.Count ? position
        : -1;

    public int NextDuplicate(int position) => index?.NextDuplicate(position) ?? -1;

    /// <summary>
    /// The position of one tuple for each combination of tiers; null if there are more than that many, or if the tuples
    /// are not all of the same hierarchies. A measure or a calculated member is a tier to itself.
    /// </summary>
    public List<int>? SampleTiers(int most)
    {
        List<int> samples = [0];
        for (int position = 1, last = 0; index is not null && position < Set.Count && samples.Count <= most; position++)
        {
            context.Spend(1);
            if (!SameTiers(Set[last], Set[position]))
            {
                context.Spend(samples.Count);
                last = FindSample(samples, position);
            }
        }

        return samples.Count > most || !samples.TrueForAll(HasHierarchiesOfFirst) ? null : samples;
    }

    private bool HasHierarchiesOfFirst(int tuple) =>
        Enumerable.Range(0, Set.Arity).All(position => Set[tuple][position].Hierarchy == Set[0][position].Hierarchy);

    private (Member, Member) FindBounds(int position)
    {
        int least = int.MaxValue;
        int greatest = 0;
        for (int tuple = 0; tuple < Set.Count; tuple++)
        {
            context.Spend(1);
            least = Math.Min(least, Set[tuple][position].Id);
            greatest = Math.Max(greatest, Set[tuple][position].Id);
        }

        return (new Member(least), new Member(greatest));
    }

    private int FindSample(List<int> samples, int position)
    {
        foreach (int sample in samples)
        {
            if (SameTiers(Set[sample], Set[position]))
            {
                return sample;
            }
        }

        samples.Add(position);
        return position;
    }

    private bool SameTiers(ReadOnlySpan<Member> left, ReadOnlySpan<Member> right)
    {
        for (int position = 0; position < left.Length; position++)
        {
            Member a = left[position];
            Member b = right[position];
            bool areStoredKin = !a.IsMeasure && !a.IsCalculated && !b.IsCalculated && a.Hierarchy == b.Hierarchy;
            if (a != b && !(areStoredKin && context.TreeOf(a).TierOf(a) == context.TreeOf(b).TierOf(b)))
            {
                return false;
            }
        }

        return true;
    }
}
