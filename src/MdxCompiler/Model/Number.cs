using System.Globalization;
using System.Runtime.CompilerServices;

namespace MdxCompiler.Model;

/// <summary>
/// A number that may be empty. Empty is a NaN that arithmetic never produces, so it compares false with everything.
/// </summary>
internal readonly struct Number(double value)
{
    public const long EmptyBits = 0x7FF8_0000_E3B7_0001;

    public static Number Empty => new(BitConverter.Int64BitsToDouble(EmptyBits));

    public double Value => value;

    public bool IsEmpty => BitConverter.DoubleToInt64Bits(value) == EmptyBits;

    public static ref readonly Number At(double[] values, int index) =>
        ref Unsafe.As<double, Number>(ref values[index]);

    public static implicit operator Number(double value) => new(value);

    public override string ToString() => IsEmpty ? "NULL" : value.ToString("R", CultureInfo.InvariantCulture);
}
