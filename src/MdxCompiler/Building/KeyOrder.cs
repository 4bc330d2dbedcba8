using System.Globalization;

namespace MdxCompiler.Building;

/// <summary>
/// The order of a level's members: no key first, numbers and dates by value, text as the invariant culture sorts it.
/// </summary>
internal sealed class KeyOrder(LevelColumns level)
{
    private readonly int[] keyRanks = Rank(level.Key);
    private readonly int[]? orderRanks = level.Order is null ? null : Rank(level.Order);

    public long RankOf(int row) =>
        ((long)(orderRanks?[level.Order!.Codes[row]] ?? 0) << 32) + keyRanks[level.Key.Codes[row]];

    private static int[] Rank(CodedColumn column)
    {
        int[] codes = [.. Enumerable.Range(0, column.Values.Length)];
        Array.Sort(codes, (left, right) => Compare(column.Values[left], column.Values[right]));
        int[] ranks = new int[codes.Length];
        foreach ((int rank, int code) in codes.Index())
        {
            ranks[code] = rank;
        }

        return ranks;
    }

    private static int Compare(object? left, object? right) => (left, right) switch
    {
        (null, _) or (_, null) => (left is not null).CompareTo(right is not null),
        (string x, string y) =>
            CultureInfo.InvariantCulture.CompareInfo.Compare(x, y) is not 0 and int order
                ? order
                : string.CompareOrdinal(x, y),
        (IComparable x, _) when left.GetType() == right.GetType() => x.CompareTo(right),
        (long or decimal or double, long or decimal or double) =>
            Convert.ToDouble(left, CultureInfo.InvariantCulture)
                .CompareTo(Convert.ToDouble(right, CultureInfo.InvariantCulture)),
        _ => CellValue.OfObject(left).Kind.CompareTo(CellValue.OfObject(right).Kind),
    };
}
