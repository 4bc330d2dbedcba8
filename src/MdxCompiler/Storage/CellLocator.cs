using System.Numerics;
using System.Runtime.CompilerServices;
using MdxCompiler.Model;

namespace MdxCompiler.Storage;

/// <summary>
/// Works out which cell of a cuboid each fact falls in. A fact that falls in none gets a negative number.
/// </summary>
internal sealed class CellLocator
{
    // Outweighs any cell number, and a map for every hierarchy can add it without overflow.
    public const long MaxCells = 1L << 55;
    public const long Excluded = -MaxCells;

    // All that hangs on one key column, several hierarchies perhaps, is folded into one look-up.
    private readonly Dictionary<NarrowColumn, long[]> maps = [];
    private readonly List<TupleFilter> tupleFilters = [];

    /// <param name="facts">The facts.</param>
    /// <param name="key">The cuboid.</param>
    /// <param name="spacing">What to multiply cell numbers by, to leave room between them.</param>
    /// <param name="budget">The budget of the query that needs the cuboid.</param>
    public CellLocator(FactTable facts, CuboidKey key, long spacing, QueryBudget budget)
    {
        foreach ((int position, Grain grain) in key.Grains.Index())
        {
            Tier tier = grain.Tier;
            long stride = key.StrideOf(position) * spacing;
            FactLink link = facts.LinkTo(grain.Hierarchy)!;
            Map(link, member =>
            {
                int ancestor = link.Members.AncestorIn(tier, member);
                return ancestor > 0 ? (ancestor - tier.First) * stride : Excluded;
            });
        }

        foreach (FactLink link in facts.Links.Values.Where(link => link.IsRequired))
        {
            Map(link, member => member == 0 ? Excluded : 0);
        }

        foreach (Selection filter in key.Filters)
        {
            AddFilter(facts, filter, budget);
        }
    }

    /// <summary>Excludes the facts whose code is 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ExcludeEmpties(ReadOnlySpan<long> codes, Span<long> cells)
    {
        int row = 0;
        for (; row <= cells.Length - Vector<long>.Count; row += Vector<long>.Count)
        {
            (new Vector<long>(cells[row..]) | Vector.Equals(new Vector<long>(codes[row..]), Vector<long>.Zero)).CopyTo(
                cells[row..]);
        }

        for (; row < cells.Length; row++)
        {
            cells[row] |= codes[row] == 0 ? -1L : 0;
        }
    }

    /// <summary>
    /// The look-ups of a dense cuboid, with <paramref name="spare"/> as the offset of an excluded key; null if they are
    /// not the whole test.
    /// </summary>
    public KeyMap[]? AsKeyMaps(int spare) =>
        tupleFilters.Count > 0
            ? null
            : [.. maps.Select(map =>
                new KeyMap(map.Key, Array.ConvertAll(map.Value, offset => offset < 0 ? spare : (int)offset)))];

    public void Locate(int firstRow, Span<long> cells)
    {
        cells.Clear();
        foreach ((NarrowColumn keys, long[] map) in maps)
        {
            keys.AddMapped(firstRow, map, cells);
        }

        foreach (TupleFilter filter in tupleFilters)
        {
            filter.Apply(firstRow, cells);
        }
    }

    private void Map(FactLink link, Func<int, long> offsetOfMember)
    {
        if (!maps.TryGetValue(link.Keys, out long[]? map))
        {
            maps[link.Keys] = map = new long[link.Keys.Max + 1];
        }

        for (int key = 0; key < map.Length; key++)
        {
            long offset = offsetOfMember(link.MemberOfKey[key]);
            map[key] = offset < 0 || map[key] < 0 ? Excluded : map[key] + offset;
        }
    }

    private void AddFilter(FactTable facts, Selection filter, QueryBudget budget)
    {
        FactLink[] links = [.. filter.Hierarchies.Select(hierarchy => facts.LinkTo(hierarchy)!)];
        double product = 1;
        foreach ((int position, FactLink link) in links.Index())
        {
            IReadOnlySet<Member> members = filter.MembersAt(position);
            product *= members.Count;
            bool[] selected = new bool[link.Members.Length];
            foreach (Member member in members)
            {
                selected[member.Index] = true;
            }

            for (int index = 1; index < selected.Length; index++)
            {
                selected[index] |= selected[link.Members.Parents[index]];
            }

            selected[0] = link.Members.HasAll && selected[1];
            Map(link, member => selected[member] ? 0 : Excluded);
        }

        // For a full cross product the test of each hierarchy alone is the whole test.
        if (links.Length > 1 && (!filter.IsDisjoint || product != filter.Tuples.Count))
        {
            tupleFilters.Add(new TupleFilter(filter, links, budget));
        }
    }
}
