using MdxCompiler.Model;
using MdxCompiler.Storage;

namespace MdxCompiler.Runtime;

/// <summary>A condition that depends on a loop's member alone.</summary>
/// <param name="isLasting">
/// Whether it matches a pattern against the member's own data, so that the outcome holds for later runs too.
/// </param>
internal sealed class MemberTestSite(bool isLasting)
{
    public bool IsLasting => isLasting;

    public override string ToString() => isLasting ? "lasting test" : "test";
}

/// <summary>The members that pass a test, as the cells of a cuboid and as a bit for each member's index.</summary>
internal sealed class PassingMembers(Cuboid members)
{
    public Cuboid Members => members;

    public ulong[] Marks { get; } = MarksOf(members.Cells!);

    private static ulong[] MarksOf(long[] indexes)
    {
        ulong[] marks = new ulong[indexes.Length == 0 ? 0 : (indexes[^1] >> 6) + 1];
        foreach (long index in indexes)
        {
            marks[index >> 6] |= 1UL << (int)index;
        }

        return marks;
    }
}

/// <summary>
/// Keeps the members of a tier that pass a test, which is thus made once a member and not once a cell.
/// </summary>
internal static class MemberTests
{
    [NeverFails]
    public static bool IsKnown(EvaluationContext context, LoopDomain domain, MemberTestSite site)
    {
        Dictionary<(MemberTestSite, int), PassingMembers?> known = context.Shortlists.PassingMembers;
        int tier = TierOf(context, domain);
        if (known.ContainsKey((site, tier)))
        {
            return true;
        }

        // Until it is remembered, a test counts as failed, so one that does fail is not tried again.
        Cuboid? cached = null;
        bool isCached = site.IsLasting && context.Settings.Cuboids.TryGet(KeyOf(site, tier), out cached);
        known[(site, tier)] = cached is null ? null : new PassingMembers(cached);
        return isCached;
    }

    /// <summary>The members to test.</summary>
    [NeverFails]
    public static TupleSet Peers(EvaluationContext context, LoopDomain domain) =>
        context.TreeOf(domain.First).Peers(domain.First);

    [NeverFails]
    public static Shortlist Remember(
        EvaluationContext context, LoopDomain domain, MemberTestSite site, TupleSet passing)
    {
        int tier = TierOf(context, domain);
        QueryBudget budget = context.Settings.Budget;
        Cuboid members = DerivedCuboids.Members(passing, budget);
        context.Shortlists.PassingMembers[(site, tier)] = new PassingMembers(
            site.IsLasting ? context.Settings.Cuboids.GetOrAdd(KeyOf(site, tier), () => members, budget) : members);
        return Recall(context, domain, site);
    }

    [NeverFails]
    public static Shortlist Recall(EvaluationContext context, LoopDomain domain, MemberTestSite site) =>
        context.Shortlists.PassingMembers[(site, TierOf(context, domain))] is { } passing
            ? SparseLine.Of(passing.Members, domain.First.Index, domain, rows: null, passing.Marks)
            : Shortlist.InDoubt;

    private static int TierOf(EvaluationContext context, LoopDomain domain) =>
        context.TreeOf(domain.First).TierOf(domain.First);

    private static CuboidKey KeyOf(MemberTestSite site, int tier) =>
        new() { Source = new Derivation(DerivationKind.MatchingMembers, site, tier) };
}
