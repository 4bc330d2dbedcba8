using System.Runtime.InteropServices;
using MdxCompiler.Model;
using MdxCompiler.Storage;

namespace MdxCompiler.Runtime;

/// <summary>A sparse cuboid with a loop's hierarchy innermost, so that each row is one cell's shortlist.</summary>
internal sealed class FactRows(EvaluationContext context, CuboidKey key, Cuboid cuboid)
{
    private readonly Tier tier = key.Grains[^1].Tier;
    private readonly Dictionary<MemberProperty, (DateOrder Members, DerivedOnDemand? Rows)> byDate = [];

    public Cuboid Cuboid => cuboid;

    /// <summary>Whether the cuboid lists the occupied cells of a dense one.</summary>
    public bool WereDense { get; init; }

    /// <summary>How many cells a row spans.</summary>
    public int Length => tier.Count;

    /// <summary>
    /// The rows with their members in the order of a date, and where in a row a range of dates starts and ends; null
    /// until that has become worth deriving.
    /// </summary>
    public (Cuboid Rows, int First, int End)? InOrderOf(MemberProperty<Moment> column, DateRange range)
    {
        ref (DateOrder Members, DerivedOnDemand? Rows) dated =
            ref CollectionsMarshal.GetValueRefOrAddDefault(byDate, column, out _);
        dated.Members ??= context.Shortlists.OrderOf(column, tier.First, tier.Count);
        if (dated.Members.Find(range) is not var (order, first, end))
        {
            return null;
        }

        dated.Rows ??= Reordering(column, order);
        return dated.Rows.Ask() is { } rows ? (rows, first, end) : null;
    }

    private DerivedOnDemand Reordering(MemberProperty column, Cuboid order) => new(
        context,
        key.For(new Derivation(DerivationKind.RowsByDate, key.Source!, column)),
        budget => DerivedCuboids.RowsByDate(cuboid, tier, order, budget));
}
