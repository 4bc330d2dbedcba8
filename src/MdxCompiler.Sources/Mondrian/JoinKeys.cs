using MdxCompiler.Building;
using MdxCompiler.Diagnostics;
using MdxCompiler.Sources.Tables;

namespace MdxCompiler.Sources.Mondrian;

/// <summary>The keys by which facts find the members of one hierarchy.</summary>
internal sealed class JoinKeys
{
    private readonly Dictionary<string, int> memberOfValue = [];
    private readonly Lazy<Dictionary<string, int>> memberOfSpelling;

    /// <param name="hierarchy">The hierarchy's name, for messages.</param>
    /// <param name="keys">The key in each row of its table.</param>
    /// <param name="memberOfRow">The member that each of those rows stands for.</param>
    public JoinKeys(string hierarchy, KeyColumnBuilder keys, int[] memberOfRow)
    {
        foreach ((string key, int member) in Pairs(keys.Build(), memberOfRow))
        {
            if (!memberOfValue.TryAdd(key, member) && memberOfValue[key] != member)
            {
                throw new MdxException(Problems.InvalidModel(
                    $"The key by which facts join hierarchy '{hierarchy}' is not unique: '{key}' in column "
                    + $"'{keys.Name}' belongs to two members."));
            }
        }

        memberOfSpelling = new(() => Pairs(keys.Spellings, memberOfRow).DistinctBy(pair => pair.Key).ToDictionary());
    }

    /// <summary>The member for each code of a foreign key, or 0.</summary>
    public int[] MembersOf(KeyColumnBuilder foreignKey)
    {
        CodedColumn values = foreignKey.Build();
        int[] members = Array.ConvertAll(values.Values, key => Find(memberOfValue, key));
        if (!members.AsSpan(1).Contains(0))
        {
            return members;
        }

        // Two files may be typed differently: 1E3 is a number among numbers, and a text among other codes.
        bool[] isTried = new bool[members.Length];
        for (int row = 0; row < values.RowCount; row++)
        {
            long code = values.Codes[row];
            if (code != 0 && members[code] == 0 && !isTried[code])
            {
                isTried[code] = true;
                members[code] = Find(memberOfSpelling.Value, foreignKey.Spellings[row]);
            }
        }

        return members;
    }

    private static int Find(Dictionary<string, int> members, object? key) =>
        key is null ? 0 : members.GetValueOrDefault(Hierarchy.KeyText(key));

    private static IEnumerable<(string Key, int Member)> Pairs(CodedColumn keys, int[] memberOfRow) =>
        Enumerable.Range(0, keys.RowCount)
            .Where(row => keys[row] is not null)
            .Select(row => (Hierarchy.KeyText(keys[row]), memberOfRow[row]));
}
