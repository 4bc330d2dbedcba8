using MdxCompiler.Model;
using MdxCompiler.Storage;

namespace MdxCompiler.Runtime;

/// <summary>A sparse cuboid with a loop's hierarchy innermost, so that each row is one cell's shortlist.</summary>
internal sealed class FactRows(EvaluationContext context, CuboidKey key, Cuboid cuboid)
{
    // A shorter row is sieved in no time.
    private const int MinRowToOrder = 32;

    private readonly Dictionary<MemberProperty, DerivedOnDemand> byDate = [];

    public Cuboid Cuboid => cuboid;

    /// <summary>How many cells a row spans.</summary>
    public int Length { get; } = key.Grains[^1].Tier.Count;

    /// <summary>The rows with their members in the order of a date, if that is at hand or has become worth it.</summary>
    public Cuboid? InOrderOf(MemberProperty<Moment> column, Cuboid order, long sizeOfRow)
    {
        if (sizeOfRow < MinRowToOrder)
        {
            return null;
        }

        if (!byDate.TryGetValue(column, out DerivedOnDemand? dated))
        {
            byDate[column] = dated = Reordering(column, order);
        }

        return dated.Ask();
    }

    private DerivedOnDemand Reordering(MemberProperty<Moment> column, Cuboid order) => new(
        context,
        key.For(new Derivation(DerivationKind.RowsByDate, key.Source!, column)),
        budget => DerivedCuboids.RowsByDate(cuboid, key.Grains[^1].Tier, column, order, budget));
}
