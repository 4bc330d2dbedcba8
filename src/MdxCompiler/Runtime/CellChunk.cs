using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>A run of cell values: numbers unboxed, and anything else in a second array that is made when first needed.</summary>
internal sealed class CellChunk(int length)
{
    // 8,192 numbers stay off the large object heap, whose collections would cost more than evaluating them.
    public const int Shift = 13;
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

    public bool IsEmptyAt(int index) => new Number(Numbers[index]).IsEmpty && (Others is null || Others[index].IsEmpty);
}
