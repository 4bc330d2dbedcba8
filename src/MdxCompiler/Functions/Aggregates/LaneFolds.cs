using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.Aggregates;

/// <summary>A <see cref="Tally"/> in each lane.</summary>
internal readonly struct LaneTally(Vector256<double> sums, Vector256<double> counts)
{
    public Vector256<double> Sums => sums;

    public Vector256<double> Counts => counts;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneTally Of(Tally tally) => new(Vector256.Create(tally.Sum), Vector256.Create((double)tally.Count));
}

/// <summary>The counterparts of <see cref="Folds"/>; see <see cref="LanewiseAttribute"/>.</summary>
internal static class LaneFolds
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneTally Add(LaneTally tally, Lanes values)
    {
        Vector256<double> empty = LaneOperations.IsEmpty(values).Bits;
        return new(
            tally.Sums + Vector256.AndNot(values.Values, empty),
            tally.Counts + Vector256.AndNot(Vector256<double>.One, empty));
    }

    /// <summary>Adds the lanes one after another, so that the sum rounds as it does turn by turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Tally Add(Tally tally, Lanes values)
    {
        LaneMask empty = LaneOperations.IsEmpty(values);
        Vector256<double> terms = Vector256.AndNot(values.Values, empty.Bits);
        return new(
            tally.Sum + terms.GetElement(0) + terms.GetElement(1) + terms.GetElement(2) + terms.GetElement(3),
            tally.Count + Lanes.Count - LaneOperations.CountIf(0, empty));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Total(LaneTally tally) => UnlessNone(tally, tally.Sums);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Mean(LaneTally tally) => UnlessNone(tally, tally.Sums / tally.Counts);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes UnlessNone(LaneTally tally, Vector256<double> values) =>
        Lanes.Select(new(Vector256.Equals(tally.Counts, Vector256<double>.Zero)), Lanes.Of(Number.Empty), new(values));
}
