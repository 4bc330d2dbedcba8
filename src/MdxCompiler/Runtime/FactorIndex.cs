using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>One set of a cross product: where each tuple stands in it, and which tiers its tuples are at.</summary>
internal sealed class FactorIndex
{
    // Null for a run of consecutive members of one tier, such as a level, where a subtraction finds the position.
    private readonly TupleIndex? index;
    private readonly EvaluationContext context;

    public FactorIndex(EvaluationContext context, TupleSet set)
    {
        (this.context, Set) = (context, set);
        context.Spend(set.Count);
        index = set.IsRun && SameTiers(set[0], set[set.Count - 1]) ? null : new TupleIndex(set, context.Settings.Budget);
    }

    public TupleSet Set { get; }

    /// <summary>The first position of the tuple, or a negative number.</summary>
    public int IndexOf(ReadOnlySpan<Member> tuple) =>
        index?.IndexOf(tuple) ?? (tuple[0].Id - Set.MemberAt(0).Id is var offset && offset < Set.Count ? offset : -1);

    public int NextDuplicate(int position) => index?.NextDuplicate(position) ?? -1;

    /// <summary>
    /// The position of one tuple for each combination of tiers, or null if there are more than that
    /// many. A measure or a calculated member is a tier to itself.
    /// </summary>
    public List<int>? SampleTiers(int most)
    {
        List<int> samples = [0];
        for (int position = 1, last = 0; index is not null && position < Set.Count && samples.Count <= most; position++)
        {
            if (!SameTiers(Set[last], Set[position]))
            {
                context.Spend(samples.Count);
                last = FindSample(samples, position);
            }
        }

        return samples.Count > most ? null : samples;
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
            (Member a, Member b) = (left[position], right[position]);
            bool areStoredKin = !a.IsMeasure && !a.IsCalculated && !b.IsCalculated && a.Hierarchy == b.Hierarchy;
            if (a != b && !(areStoredKin && context.TreeOf(a).TierOf(a) == context.TreeOf(b).TierOf(b)))
            {
                return false;
            }
        }

        return true;
    }
}
