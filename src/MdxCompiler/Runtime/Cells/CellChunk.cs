using System.Runtime.CompilerServices;
using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>
/// A run of cell values: numbers unboxed, and anything else in a second array that is made when first needed.
/// </summary>
internal sealed class CellChunk(int length)
{
    // 4,096 values of any kind stay off the large object heap, whose collections cost more than evaluating them.
    public const int Shift = 12;
    public const int MaxLength = 1 << Shift;

    public double[] Numbers { get; } = GC.AllocateUninitializedArray<double>(length);

    /// <summary>The values that are not numbers; where one is set, the number is empty.</summary>
    public CellValue[]? Others { get; private set; }

    public CellValue this[int index]
    {
        get => Others?[index] is { IsEmpty: false } other ? other : CellValue.Of(new Number(Numbers[index]));
        set
        {
            Numbers[index] = value.Number ?? Number.Empty.Value;
            if (!value.IsEmpty && !value.IsNumber)
            {
                (Others ??= new CellValue[length])[index] = value;
            }
        }
    }

    /// <summary>Sets to 1 the marks of those cells, from an offset on, that are not empty.</summary>
    public void MarkValues(int offset, Span<int> marks)
    {
        ReadOnlySpan<double> numbers = Numbers.AsSpan(offset, marks.Length);
        for (int index = 0; index < marks.Length; index++)
        {
            marks[index] |= Unsafe.BitCast<bool, byte>(!new Number(numbers[index]).IsEmpty);
        }

        for (int index = 0; Others is not null && index < marks.Length; index++)
        {
            marks[index] |= Others[offset + index].IsEmpty ? 0 : 1;
        }
    }

    /// <summary>Takes some cells from the same places in another chunk. None of them must have been set here.</summary>
    public void CopyFrom(CellChunk other, int offset, int count)
    {
        other.Numbers.AsSpan(offset, count).CopyTo(Numbers.AsSpan(offset));
        other.Others?.AsSpan(offset, count).CopyTo((Others ??= new CellValue[length]).AsSpan(offset));
    }

    public bool HasError(int offset, int count) =>
        Others is not null && Array.FindIndex(Others, offset, count, value => value.Error is not null) >= 0;

    public bool IsEmptyAt(int index) => new Number(Numbers[index]).IsEmpty && (Others is null || Others[index].IsEmpty);
}
