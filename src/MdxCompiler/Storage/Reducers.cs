using System.Runtime.CompilerServices;

namespace MdxCompiler.Storage;

/// <summary>
/// Folds the codes of a cell's facts into one <see cref="long"/>. State 0 is a cell with no fact, so fresh memory is
/// ready to use.
/// </summary>
internal interface IReducer
{
    long Add(long state, long code);

    /// <summary>Joins two states, neither of them 0.</summary>
    long Merge(long left, long right);

    /// <summary>The value of a state other than 0.</summary>
    double Finish(long state);
}

/// <summary>Keeps twice the sum, with the low bit set to tell a sum of zero from no facts.</summary>
internal readonly struct ExactSum(long bias, double divisor) : IReducer
{
    public long Add(long state, long code) => (state + ((code + bias) << 1)) | 1;

    public long Merge(long left, long right) => left + right - 1;

    public double Finish(long state) => (state >> 1) / divisor;
}

/// <summary>Keeps the greatest code or, with codes mirrored around <paramref name="mirror"/>, the least.</summary>
internal readonly struct ExactExtreme(long bias, double divisor, long mirror) : IReducer
{
    public long Add(long state, long code) => Math.Max(state, Math.Abs(code - mirror));

    public long Merge(long left, long right) => Math.Max(left, right);

    public double Finish(long state) => (Math.Abs(state - mirror) + bias) / divisor;
}

internal readonly struct FloatReducer(Aggregator aggregator) : IReducer
{
    public long Add(long state, long code) => state == 0 ? code : Merge(state, code);

    public long Merge(long left, long right)
    {
        double x = FloatColumn.Decode(left);
        double y = FloatColumn.Decode(right);
        return FloatColumn.Encode(
            aggregator == Aggregator.Min ? Math.Min(x, y) : aggregator == Aggregator.Max ? Math.Max(x, y) : x + y);
    }

    public double Finish(long state) => FloatColumn.Decode(state);
}

/// <summary>
/// Counts the facts that have a value. As in SQL, a cell whose facts have none counts 0, so
/// the state is kept like that of <see cref="ExactSum"/>.
/// </summary>
internal readonly struct ValueCount : IReducer
{
    public long Add(long state, long code) => (state + (code == 0 ? 0 : 2)) | 1;

    public long Merge(long left, long right) => left + right - 1;

    public double Finish(long state) => state >> 1;
}

/// <summary>
/// Marks in its low bits which of 32 values a cell has seen, and in its sign that it has a fact. A
/// distinct count adds up one such state for every 32 values.
/// </summary>
internal readonly struct SeenValues : IReducer
{
    public const int Shift = 5;

    public long Add(long state, long code) => state | long.MinValue | ((code == 0 ? 0u : 1u) << (int)code);

    public long Merge(long left, long right) => left | right;

    public double Finish(long state) => long.PopCount(state) - 1;
}

/// <summary>Keeps the facts that have no value from another reducer, without a branch.</summary>
internal readonly struct SkippingEmpties<TReducer>(TReducer reducer) : IReducer
    where TReducer : struct, IReducer
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Add(long state, long code)
    {
        long hasValue = (code | -code) >> 63;
        return state ^ ((state ^ reducer.Add(state, code)) & hasValue);
    }

    public long Merge(long left, long right) => reducer.Merge(left, right);

    public double Finish(long state) => reducer.Finish(state);
}
