using MdxCompiler.Storage;

namespace MdxCompiler.Runtime;

internal enum DerivationKind
{
    Occupied,
    NonZero,
    Sum,
    Difference,
    MembersByDate,
    RowsByDate,
    MembersByText,
    MatchingMembers,
}

/// <summary>
/// Stands in a cuboid's key for something that is derived from the data alone, so that it shares the cuboids' cache and
/// their limit on memory. Whoever asks for it knows how to build it.
/// </summary>
internal sealed record Derivation(DerivationKind Kind, object From, object? With = null) : ICuboidSource
{
    public bool PrefersFilters => false;

    public long MaxCells => long.MaxValue;

    public bool IsLinkedTo(Hierarchy hierarchy) => false;

    public Cuboid Build(CuboidKey key, QueryBudget budget) => throw new NotSupportedException();
}

/// <summary>A derived cuboid that is built only once a run has asked for it often enough to repay that.</summary>
internal sealed class DerivedOnDemand(EvaluationContext context, CuboidKey key, Func<QueryBudget, Cuboid> build)
{
    private const int RequestsWorthBuilding = 24;

    private Cuboid? cuboid = context.Settings.Cuboids.TryGet(key, out Cuboid? cached) ? cached : null;
    private int requests;

    public Cuboid? Ask() => cuboid ??= ++requests < RequestsWorthBuilding ? null : Build();

    private Cuboid Build()
    {
        QueryBudget budget = context.Settings.Budget;
        return context.Settings.Cuboids.GetOrAdd(key, () => build(budget), budget);
    }
}
