using System.Runtime.InteropServices;
using MdxCompiler.Building;
using MdxCompiler.Sources.Databases;

namespace MdxCompiler.Sources.PushDown;

/// <summary>
/// Key columns whose values stand one to one for the members of a tier, so that grouping by them is grouping by the
/// tier.
/// </summary>
internal sealed class KeyGrouping
{
    // A trie over the keys' codes. The first key's code is its own node, so a single key needs no entries.
    private readonly Dictionary<(int Node, int Code), int> children = [];
    private readonly List<int> memberOfNode;

    private KeyGrouping(SqlKey[] keys)
    {
        Keys = keys;
        memberOfNode = [.. Enumerable.Repeat(-1, keys[0].Loaded.Values.Length)];
    }

    public SqlKey[] Keys { get; }

    /// <summary>Null where the keys' values do not tell members apart, or a member has several.</summary>
    /// <param name="keys">The columns.</param>
    /// <param name="memberOfRow">For each of their loaded rows, its member in the tier or 0.</param>
    public static KeyGrouping? Of(SqlKey[] keys, int[] memberOfRow)
    {
        var grouping = new KeyGrouping(keys);
        HashSet<int> seen = [];
        for (int row = 0; row < memberOfRow.Length; row++)
        {
            int node = grouping.Add(row);
            int member = memberOfRow[row];
            int known = grouping.memberOfNode[node];
            if (known < 0 ? member != 0 && !seen.Add(member) : known != member)
            {
                return null;
            }

            grouping.memberOfNode[node] = member;
        }

        return grouping;
    }

    /// <inheritdoc cref="IRemoteLink.GroupBy"/>
    public Func<int[]> GroupBy(SelectStatement statement, RemoteTable table)
    {
        CodedColumnBuilder[] fetched =
            [.. Keys.Select(key => statement.GroupBy(key.Column, new CodedColumnBuilder(key.Loaded.Name)))];
        return () =>
        {
            int[] nodes = new int[fetched[0].RowCount];
            for (int position = 0; position < Keys.Length; position++)
            {
                CodedColumn column = fetched[position].Build();
                int[] codes = Array.ConvertAll(column.Values, Keys[position].CodeOf);
                for (int row = 0; row < nodes.Length; row++)
                {
                    int code = codes[column.Codes[row]];
                    nodes[row] = position == 0 ? code : children.GetValueOrDefault((nodes[row], code), -1);
                    if (nodes[row] < 0)
                    {
                        throw table.Changed($"'{column[row]}' in column '{column.Name}' is new");
                    }
                }
            }

            return Array.ConvertAll(nodes, node => memberOfNode[node]);
        };
    }

    private int Add(int row)
    {
        int node = (int)Keys[0].Loaded.Codes[row];
        foreach (SqlKey key in Keys.AsSpan(1))
        {
            ref int child = ref CollectionsMarshal.GetValueRefOrAddDefault(
                children, (node, (int)key.Loaded.Codes[row]), out bool isKnown);
            if (!isKnown)
            {
                child = memberOfNode.Count;
                memberOfNode.Add(-1);
            }

            node = child;
        }

        return node;
    }
}
