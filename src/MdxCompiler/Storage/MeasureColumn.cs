using System.Runtime.InteropServices;
using MdxCompiler.Model;

namespace MdxCompiler.Storage;

/// <summary>The values that a measure aggregates, as codes. Code 0 is no value.</summary>
internal abstract class MeasureColumn(bool hasEmpties)
{
    public bool HasEmpties => hasEmpties;

    public abstract long Bytes { get; }

    public abstract void ReadCodes(int firstRow, Span<long> block);
}

/// <summary>
/// Decimals as scaled integers, so that sums are exact in any order: a value is <c>(code + Bias) / Divisor</c>.
/// The absolute values add up to less than <see cref="MaxTotal"/>. Columns that are only counted use this too.
/// </summary>
internal sealed class ExactColumn(NarrowColumn codes, bool hasEmpties, long bias = 0, double divisor = 1)
    : MeasureColumn(hasEmpties)
{
    public const long MaxTotal = 1L << 61;

    public long Bias => bias;

    public double Divisor => divisor;

    public NarrowColumn Codes => codes;

    public long MaxCode => codes.Max;

    public override long Bytes => codes.Bytes;

    public override void ReadCodes(int firstRow, Span<long> block) => codes.Widen(firstRow, block);
}

/// <summary>True floating-point values.</summary>
internal sealed class FloatColumn(long[] codes, bool hasEmpties) : MeasureColumn(hasEmpties)
{
    public override long Bytes => MemoryMarshal.AsBytes(codes.AsSpan()).Length;

    public static long Encode(Number value) => BitConverter.DoubleToInt64Bits(value.Value) ^ Number.EmptyBits;

    public static double Decode(long code) => BitConverter.Int64BitsToDouble(code ^ Number.EmptyBits);

    public override void ReadCodes(int firstRow, Span<long> block) =>
        codes.AsSpan(firstRow, block.Length).CopyTo(block);
}
