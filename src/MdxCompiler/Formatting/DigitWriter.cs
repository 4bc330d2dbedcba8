using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using MdxCompiler.Model;

namespace MdxCompiler.Formatting;

/// <summary>
/// Writes whole numbers eight digits at a time, as the bytes of one <see cref="ulong"/>. A loop over digits would end
/// at a turn that no processor can predict, which costs more than all the arithmetic.
/// </summary>
internal static class DigitWriter
{
    private const int BlockDigits = 8;
    private const ulong BlockLimit = 100_000_000;
    private const ulong AsciiZeros = 0x3030_3030_3030_3030;
    private const int MostDigits = 20;

    /// <summary>All the powers of ten that a <see cref="ulong"/> holds.</summary>
    public static ReadOnlySpan<ulong> PowersOfTen =>
    [
        1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000, 10_000_000_000,
        100_000_000_000, 1_000_000_000_000, 10_000_000_000_000, 100_000_000_000_000, 1_000_000_000_000_000,
        10_000_000_000_000_000, 100_000_000_000_000_000, 1_000_000_000_000_000_000, 10_000_000_000_000_000_000,
    ];

    /// <summary>Appends a number, with zeros in front up to so many digits.</summary>
    public static void AppendDigits(this ref Utf8Buffer text, ulong number, int leastDigits = 1)
    {
        if (number >= BlockLimit || leastDigits > BlockDigits)
        {
            AppendLeadingBlocks(ref text, number / BlockLimit, leastDigits - BlockDigits);
            number %= BlockLimit;
            leastDigits = BlockDigits;
        }

        ulong block = BlockOf(number);
        int count = Math.Max(BlockDigits - (BitOperations.TrailingZeroCount(block) >> 3), leastDigits);
        AppendBlock(ref text, block, BlockDigits - count, count);
    }

    /// <summary>
    /// Appends a fraction that is in units of the last of its decimals. Zeros at its end are left out, down to
    /// <paramref name="leastDecimals"/>, which for more than eight decimals must be 0.
    /// </summary>
    public static void AppendDecimals(this ref Utf8Buffer text, ulong fraction, int decimals, int leastDecimals)
    {
        while (decimals > BlockDigits)
        {
            (ulong leading, ulong last) = Math.DivRem(fraction, BlockLimit);
            if (last != 0)
            {
                text.AppendDigits(leading, decimals - BlockDigits);
            }

            fraction = last != 0 ? last : leading;
            decimals = last != 0 ? BlockDigits : decimals - BlockDigits;
        }

        ulong block = BlockOf(fraction);
        int count = Math.Max(decimals - (BitOperations.LeadingZeroCount(block) >> 3), leastDecimals);
        AppendBlock(ref text, block, BlockDigits - decimals, count);
    }

    private static void AppendLeadingBlocks(ref Utf8Buffer text, ulong number, int leastDigits)
    {
        // A format can ask for more zeros than the stack has room for calls.
        for (; leastDigits > MostDigits; leastDigits--)
        {
            text.AppendAscii('0');
        }

        text.AppendDigits(number, leastDigits);
    }

    // The eight digits of a number, the first in the lowest byte. Each step divides all the parts at once, by a
    // multiplication and a shift, and leaves each quotient in the lower half of its part and the remainder above it.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong BlockOf(ulong number)
    {
        ulong tenThousands = (uint)number / 10_000;
        ulong fours = tenThousands | ((number - (tenThousands * 10_000)) << 32);
        ulong hundreds = ((fours * 10_486) >> 20) & 0x0000_007F_0000_007F;
        ulong twos = hundreds | ((fours - (hundreds * 100)) << 16);
        ulong tens = ((twos * 103) >> 10) & 0x000F_000F_000F_000F;
        return tens | ((twos - (tens * 10)) << 8);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AppendBlock(ref Utf8Buffer text, ulong block, int skipped, int count)
    {
        BinaryPrimitives.WriteUInt64LittleEndian(text.Reserve(BlockDigits), (block | AsciiZeros) >> (8 * skipped));
        text.Length += count;
    }
}
