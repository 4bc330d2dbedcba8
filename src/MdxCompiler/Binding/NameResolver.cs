using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Syntax;

namespace MdxCompiler.Binding;

/// <summary>Finds the dimension, hierarchy, level or member that a dotted name stands for. Letter case does not matter.</summary>
internal sealed class NameResolver(MemberDirectory members)
{
    /// <summary>The object, or null. <paramref name="deepest"/> is how far the best attempt got, and the object that it reached there.</summary>
    public object? Resolve(ReadOnlySpan<NameSegment> segments, out (int Length, object? Parent) deepest)
    {
        deepest = (0, null);
        return Resolve(null, segments, 0, ref deepest);
    }

    public object? Resolve(ReadOnlySpan<NameSegment> segments) => Resolve(segments, out _);

    /// <summary>The names that can follow an object, or start a name when it is null.</summary>
    public IEnumerable<string> NamesUnder(object? parent) => parent switch
    {
        null => members.Schema.Hierarchies.Select(hierarchy => hierarchy.Name).Concat(members.Schema.Dimensions.Select(dimension => dimension.Name)).Distinct(),
        Dimension dimension => NamesUnder(dimension.Hierarchies[0]).Concat(dimension.Hierarchies.Select(hierarchy => hierarchy.ShortName).OfType<string>()),
        Hierarchy hierarchy => NamesOf(members.CalculatedIn(hierarchy).Where(member => members.ParentOf(member).IsNull))
            .Concat(hierarchy.Levels.Select(level => level.Name)).Concat(NamesOf(hierarchy.Tree.Roots)).Concat(NamesOf(hierarchy.Tree.Children(hierarchy.AllMember))),
        Level level => NamesOf(level.Members),
        Member { IsCalculated: false } member => NamesOf(members.CalculatedIn(members.HierarchyOf(member)).Where(child => members.ParentOf(child) == member))
            .Concat(NamesOf(members.HierarchyOf(member).Tree.Children(member))),
        _ => [],
    };

    /// <summary>Says which segment of a name failed, and suggests the nearest name that would not.</summary>
    public (Problem Problem, TextSpan Span) NotFound(ImmutableArray<NameSegment> segments, IEnumerable<string> otherRoots, IEnumerable<string> properties)
    {
        if (FaultOf(segments) is { } fault)
        {
            return (fault, segments[0].Span.Through(segments[^1].Span));
        }

        Resolve(segments.AsSpan(), out (int Length, object? Parent) deepest);
        NameSegment failed = segments[Math.Min(deepest.Length, segments.Length - 1)];
        string hint = Spelling.Hint(failed.Text, NamesUnder(deepest.Parent).Concat(deepest.Parent is null ? otherRoots : []), MdxName.Quote);
        hint = hint.Length == 0 && failed.Kind == SegmentKind.Bare && deepest.Parent is not null ? Spelling.Hint(failed.Text, properties) : hint;
        return (Problems.ObjectNotFound(SyntaxPrinter.Print(segments), members.Schema.Name, hint), failed.Span);
    }

    /// <summary>Why the saved member of this name is invalid, if there is one.</summary>
    public Problem? FaultOf(ImmutableArray<NameSegment> segments)
    {
        string spelled = string.Join('.', segments.Select(segment => MdxName.Quote(segment.Text)));
        return members.FaultOf(spelled) ?? members.FaultOf($"{MemberDefinition.MeasuresParent}.{spelled}");
    }

    /// <summary>A sentence that suggests the nearest name to the segment that failed, or nothing.</summary>
    public string Hint(ImmutableArray<NameSegment> segments)
    {
        Resolve(segments.AsSpan(), out (int Length, object? Parent) deepest);
        return Spelling.Hint(segments[Math.Min(deepest.Length, segments.Length - 1)].Text, NamesUnder(deepest.Parent), MdxName.Quote);
    }

    private static bool Matches(NameSegment segment, string? name) =>
        segment.Kind != SegmentKind.Key && segment.Text.Equals(name, StringComparison.OrdinalIgnoreCase);

    private IEnumerable<string> NamesOf(IEnumerable<Member> some) => some.Select(members.NameOf);

    private IEnumerable<string> NamesOf(TupleSet set) => NamesOf(Enumerable.Range(0, set.Count).Select(set.MemberAt));

    // Backtracks, because one name can be both a level and a member, or a member of several hierarchies.
    private object? Resolve(object? parent, ReadOnlySpan<NameSegment> segments, int length, ref (int Length, object? Parent) deepest)
    {
        deepest = length > deepest.Length ? (length, parent) : deepest;
        if (length == segments.Length)
        {
            return parent;
        }

        foreach (object child in Children(parent, segments[length]))
        {
            if (Resolve(child, segments, length + 1, ref deepest) is { } found)
            {
                return found;
            }
        }

        return null;
    }

    private IEnumerable<object> Children(object? parent, NameSegment segment) => parent switch
    {
        null => members.Schema.Dimensions.Where(dimension => Matches(segment, dimension.Name)).Cast<object>()
            .Concat(members.Schema.Hierarchies.Where(hierarchy => hierarchy.Name != hierarchy.Dimension.Name && Matches(segment, hierarchy.Name)))
            .Concat(members.Schema.Dimensions.SelectMany(dimension => Children(dimension.Hierarchies[0], segment))),
        Dimension dimension => Children(dimension.Hierarchies[0], segment)
            .Concat(dimension.Hierarchies.Where(hierarchy => Matches(segment, hierarchy.ShortName ?? dimension.Name) || Matches(segment, hierarchy.Name))),
        Hierarchy hierarchy => hierarchy.Levels.Where(level => Matches(segment, level.Name)).Cast<object>()
            .Concat(Boxed(MembersUnder(hierarchy, hierarchy.NullMember, segment)))
            .Concat(hierarchy.Table.HasAll ? Boxed(MembersUnder(hierarchy, hierarchy.AllMember, segment)) : [])
            .Concat(segment.Kind == SegmentKind.Key ? Boxed(hierarchy.Levels.Reverse().SelectMany(level => MembersIn(level, segment))) : []),
        Level level => Boxed(MembersIn(level, segment)).Concat(level.Hierarchy.Levels.Skip(level.Depth + 1).Where(lower => Matches(segment, lower.Name))),
        Member member => Boxed(MembersUnder(members.HierarchyOf(member), member, segment)),
        _ => [],
    };

    private static IEnumerable<object> Boxed(IEnumerable<Member> some) => some.Cast<object>();

    private IEnumerable<Member> MembersUnder(Hierarchy hierarchy, Member parent, NameSegment segment) => Candidates(hierarchy, segment).Where(member =>
        members.ParentOf(member) == parent || (!member.IsCalculated && hierarchy.Table.Parents[member.Index] == parent.Index));

    private IEnumerable<Member> MembersIn(Level level, NameSegment segment) =>
        Candidates(level.Hierarchy, segment).Where(member => members.LevelOf(member) == level && HasOuterKeys(member, segment));

    // Calculated members first, so that a query can redefine a name; then an exact match before one in another case.
    private IEnumerable<Member> Candidates(Hierarchy hierarchy, NameSegment segment) => segment.Kind == SegmentKind.Key
        ? hierarchy.MembersWithKey(segment.Text)
        : members.CalculatedNamed(segment.Text).Where(member => member.Hierarchy == hierarchy.Ordinal)
            .Concat(hierarchy.MembersNamed(segment.Text).OrderBy(member => members.NameOf(member) != segment.Text));

    // In &[a]&[b], a is the member's own key and b is its parent's.
    private bool HasOuterKeys(Member member, NameSegment segment) =>
        segment.Parts.Skip(1).All(part => !(member = members.ParentOf(member)).IsNull && Hierarchy.KeyText(members.KeyOf(member)) == part);
}
