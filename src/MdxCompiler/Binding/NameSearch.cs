using MdxCompiler.Model;
using MdxCompiler.Syntax;

namespace MdxCompiler.Binding;

/// <summary>
/// One search for what a dotted name stands for. It backtracks, because a segment can name both a level and a member,
/// or members of several hierarchies. Each method matches the segment at a position, and then all those after it.
/// </summary>
internal ref struct NameSearch(MemberDirectory members, ReadOnlySpan<NameSegment> segments)
{
    private readonly ReadOnlySpan<NameSegment> segments = segments;

    /// <summary>How many segments the best attempt matched, and the object that it reached.</summary>
    public (int Length, object? Parent) Deepest { get; private set; }

    public object? Run() => segments.IsEmpty ? null : InCube();

    private readonly bool Names(int position, string? name) =>
        segments[position].Kind != SegmentKind.Key
        && segments[position].Text.Equals(name, StringComparison.OrdinalIgnoreCase);

    // Goes on from an object that the segment at a position has matched.
    private object? After(object matched, int position)
    {
        int next = position + 1;
        Deepest = next > Deepest.Length ? (next, matched) : Deepest;
        return next == segments.Length ? matched : matched switch
        {
            Dimension dimension => InDimension(dimension, next),
            Hierarchy hierarchy => InHierarchy(hierarchy, next),
            Level level =>
                InLevel(level, Candidates(level.Hierarchy, next), next)
                ?? AmongLevels(level.Hierarchy, level.Depth + 1, next),
            Member member => UnderMember(member, Candidates(members.HierarchyOf(member), next), next),
            _ => null,
        };
    }

    private object? InCube()
    {
        foreach (Dimension dimension in members.Schema.Dimensions)
        {
            if (Names(0, dimension.Name) && After(dimension, 0) is { } found)
            {
                return found;
            }
        }

        foreach (Hierarchy hierarchy in members.Schema.Hierarchies)
        {
            if (hierarchy.Name != hierarchy.Dimension.Name
                && Names(0, hierarchy.Name)
                && After(hierarchy, 0) is { } found)
            {
                return found;
            }
        }

        // A name may leave out its dimension.
        foreach (Dimension dimension in members.Schema.Dimensions)
        {
            if (InHierarchy(dimension.Hierarchies[0], 0) is { } found)
            {
                return found;
            }
        }

        return null;
    }

    private object? InDimension(Dimension dimension, int position)
    {
        object? found = InHierarchy(dimension.Hierarchies[0], position);
        for (int index = 0; found is null && index < dimension.Hierarchies.Count; index++)
        {
            Hierarchy hierarchy = dimension.Hierarchies[index];
            bool isNamed = Names(position, hierarchy.ShortName ?? dimension.Name) || Names(position, hierarchy.Name);
            found = isNamed ? After(hierarchy, position) : null;
        }

        return found;
    }

    private object? InHierarchy(Hierarchy hierarchy, int position)
    {
        if (AmongLevels(hierarchy, 0, position) is { } underLevel)
        {
            return underLevel;
        }

        // A name may leave out the All member, and a key every ancestor.
        List<Member> candidates = Candidates(hierarchy, position);
        object? found = UnderMember(hierarchy.NullMember, candidates, position)
            ?? (hierarchy.Table.HasAll ? UnderMember(hierarchy.AllMember, candidates, position) : null);
        bool isKey = segments[position].Kind == SegmentKind.Key;
        for (int depth = hierarchy.Levels.Count - 1; found is null && isKey && depth >= 0; depth--)
        {
            found = InLevel(hierarchy.Levels[depth], candidates, position);
        }

        return found;
    }

    private object? AmongLevels(Hierarchy hierarchy, int firstDepth, int position)
    {
        for (int depth = firstDepth; depth < hierarchy.Levels.Count; depth++)
        {
            if (Names(position, hierarchy.Levels[depth].Name) && After(hierarchy.Levels[depth], position) is { } found)
            {
                return found;
            }
        }

        return null;
    }

    private object? InLevel(Level level, List<Member> candidates, int position)
    {
        foreach (Member member in candidates)
        {
            if (members.LevelOf(member) == level
                && HasOuterKeys(member, segments[position])
                && After(member, position) is { } found)
            {
                return found;
            }
        }

        return null;
    }

    // In a ragged hierarchy a name may give a hidden parent, or leave it out.
    private object? UnderMember(Member parent, List<Member> candidates, int position)
    {
        int[] parents = members.HierarchyOf(parent).Table.Parents;
        foreach (Member member in candidates)
        {
            bool isChild =
                members.ParentOf(member) == parent || (!member.IsCalculated && parents[member.Index] == parent.Index);
            if (isChild && After(member, position) is { } found)
            {
                return found;
            }
        }

        return null;
    }

    // Calculated members first, so that a query can redefine a name; then an exact match before one in another case.
    private readonly List<Member> Candidates(Hierarchy hierarchy, int position)
    {
        NameSegment segment = segments[position];
        if (segment.Kind == SegmentKind.Key)
        {
            return [.. hierarchy.MembersWithKey(segment.Text)];
        }

        List<Member> candidates = [];
        foreach (Member member in members.CalculatedNamed(segment.Text))
        {
            if (member.Hierarchy == hierarchy.Ordinal)
            {
                candidates.Add(member);
            }
        }

        int endOfExact = candidates.Count;
        foreach (Member member in hierarchy.MembersNamed(segment.Text))
        {
            candidates.Insert(members.NameOf(member) == segment.Text ? endOfExact++ : candidates.Count, member);
        }

        return candidates;
    }

    // In &[a]&[b], a is the member's own key and b is its parent's.
    private readonly bool HasOuterKeys(Member member, NameSegment segment)
    {
        foreach (string key in segment.Parts.AsSpan()[1..])
        {
            member = members.ParentOf(member);
            if (member.IsNull || Hierarchy.KeyText(members.KeyOf(member)) != key)
            {
                return false;
            }
        }

        return true;
    }
}
