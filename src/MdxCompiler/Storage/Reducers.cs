namespace MdxCompiler.Storage;

/// <summary>Folds the codes of a cell's facts into one <see cref="long"/>. State 0 is a cell with no fact, so fresh memory is ready to use.</summary>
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
        (double x, double y) = (FloatColumn.Decode(left), FloatColumn.Decode(right));
        return FloatColumn.Encode(aggregator == Aggregator.Min ? Math.Min(x, y) : aggregator == Aggregator.Max ? Math.Max(x, y) : x + y);
    }

    public double Finish(long state) => FloatColumn.Decode(state);
}

internal readonly struct RowCount : IReducer
{
    public long Add(long state, long code) => state + 1;

    public long Merge(long left, long right) => left + right;

    public double Finish(long state) => state;
}

/// <summary>Marks which of 64 values a cell has seen. Distinct counts add one such cell for every 64 values.</summary>
internal readonly struct SeenValues : IReducer
{
    public const int Shift = 6;

    public long Add(long state, long code) => state | (1L << (int)code);

    public long Merge(long left, long right) => left | right;

    public double Finish(long state) => long.PopCount(state);
}
