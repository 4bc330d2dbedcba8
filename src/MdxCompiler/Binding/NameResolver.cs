using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Syntax;

namespace MdxCompiler.Binding;

/// <summary>
/// Finds the dimension, hierarchy, level or member that a dotted name stands for. Letter case does not matter.
/// </summary>
internal sealed class NameResolver(MemberDirectory members)
{
    /// <summary>
    /// The object, or null. <paramref name="deepest"/> is how far the best attempt got, and the object that it reached
    /// there.
    /// </summary>
    public object? Resolve(ReadOnlySpan<NameSegment> segments, out (int Length, object? Parent) deepest)
    {
        var search = new NameSearch(members, segments);
        object? found = search.Run();
        deepest = search.Deepest;
        return found;
    }

    public object? Resolve(ReadOnlySpan<NameSegment> segments) => Resolve(segments, out _);

    /// <summary>The names that can follow an object, or start a name when it is null.</summary>
    public IEnumerable<string> NamesUnder(object? parent) => parent switch
    {
        null =>
            members.Schema.Hierarchies.Select(hierarchy => hierarchy.Name)
                .Concat(members.Schema.Dimensions.Select(dimension => dimension.Name))
                .Distinct(),
        Dimension dimension =>
            NamesUnder(dimension.Hierarchies[0]).Concat(
                dimension.Hierarchies.Select(hierarchy => hierarchy.ShortName).OfType<string>()),
        Hierarchy hierarchy => NamesOf(members.CalculatedIn(hierarchy).Where(member => members.ParentOf(member).IsNull))
            .Concat(hierarchy.Levels.Select(level => level.Name))
            .Concat(NamesOf(hierarchy.Tree.Roots))
            .Concat(NamesOf(hierarchy.Tree.Children(hierarchy.AllMember))),
        Level level => NamesOf(level.Members),
        Member { IsCalculated: false } member =>
            NamesOf(members.CalculatedIn(members.HierarchyOf(member)).Where(child => members.ParentOf(child) == member))
                .Concat(NamesOf(members.HierarchyOf(member).Tree.Children(member))),
        _ => [],
    };

    /// <summary>Says which segment of a name failed, and suggests the nearest name that would not.</summary>
    public (Problem Problem, TextSpan Span) NotFound(
        ImmutableArray<NameSegment> segments, IEnumerable<string> otherRoots, IEnumerable<string> properties)
    {
        if (FaultOf(segments) is { } fault)
        {
            return (fault, segments[0].Span.Through(segments[^1].Span));
        }

        Resolve(segments.AsSpan(), out (int Length, object? Parent) deepest);
        NameSegment failed = segments[Math.Min(deepest.Length, segments.Length - 1)];
        string hint = Spelling.Hint(
            failed.Text, NamesUnder(deepest.Parent).Concat(deepest.Parent is null ? otherRoots : []), MdxName.Quote);
        if (hint.Length == 0 && deepest.Parent is not null)
        {
            hint = failed.Kind == SegmentKind.Bare ? Spelling.Hint(failed.Text, properties)
                : properties.Contains(failed.Text, StringComparer.OrdinalIgnoreCase)
                    ? $" The function .{failed.Text} is written without brackets."
                : "";
        }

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
        return Spelling.Hint(
            segments[Math.Min(deepest.Length, segments.Length - 1)].Text, NamesUnder(deepest.Parent), MdxName.Quote);
    }

    private IEnumerable<string> NamesOf(IEnumerable<Member> some) => some.Select(members.NameOf);

    private IEnumerable<string> NamesOf(TupleSet set) => NamesOf(Enumerable.Range(0, set.Count).Select(set.MemberAt));
}
