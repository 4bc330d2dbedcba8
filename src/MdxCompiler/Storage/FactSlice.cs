namespace MdxCompiler.Storage;

/// <summary>
/// Some consecutive facts, regrouped by the range that their number lies in. Within a range they keep their order.
/// </summary>
internal sealed class FactSlice(int rangeCount, int reductionCount)
{
    /// <summary>A slice is regrouped within the second-level cache.</summary>
    public const int MaxRows = 1 << 15;

    /// <summary>Where each range starts, and lastly where the facts end.</summary>
    public int[] Starts { get; } = new int[rangeCount + 1];

    public long[] Numbers { get; private set; } = [];

    /// <summary>The facts' codes, by reduction.</summary>
    public long[][] Codes { get; } = new long[reductionCount][];

    /// <summary>Makes room for some facts, and for one more place, where the excluded ones are dropped.</summary>
    public void Reserve(int count)
    {
        if (count < Numbers.Length)
        {
            return;
        }

        // A little to spare, since the facts that take these ones' place will be about as many.
        int length = Math.Min(count + (count / 8), MaxRows) + 1;
        Numbers = GC.AllocateUninitializedArray<long>(length);
        for (int index = 0; index < Codes.Length; index++)
        {
            Codes[index] = GC.AllocateUninitializedArray<long>(length);
        }
    }
}
