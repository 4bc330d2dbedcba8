using System.Runtime.CompilerServices;
using MdxCompiler.Model;

namespace MdxCompiler.Editing;

/// <summary>
/// The stored members of a hierarchy sorted by name, so that those with a prefix are found by binary search.
/// </summary>
internal static class MemberNameIndex
{
    // Built when first needed, shared by all editors, and collected with its table.
    private static readonly ConditionalWeakTable<MemberTable, Lazy<int[]>> Indexes = [];

    /// <summary>The visible members whose names start with a prefix in any letter case, in order of name.</summary>
    public static IEnumerable<Member> StartingWith(Hierarchy hierarchy, string prefix)
    {
        string[] names = hierarchy.Table.Names;
        int[] sorted = Indexes.GetValue(hierarchy.Table, table => new(() => Sort(table))).Value;
        int low = 0;
        int high = sorted.Length;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            (low, high) = StringComparer.OrdinalIgnoreCase.Compare(names[sorted[middle]], prefix) < 0
                ? (middle + 1, high)
                : (low, middle);
        }

        return sorted.Skip(low)
            .TakeWhile(index => names[index].StartsWith(prefix, StringComparison.OrdinalIgnoreCase))
            .Select(index => new Member(hierarchy.Ordinal, index));
    }

    private static int[] Sort(MemberTable table) =>
        [.. Enumerable.Range(1, table.Length - 1)
            .Where(index => !table.IsHidden(index))
            .OrderBy(index => table.Names[index], StringComparer.OrdinalIgnoreCase)];
}
