using MdxCompiler.Model;
using MdxCompiler.Syntax;

namespace MdxCompiler.Editing;

/// <summary>The dimensions, hierarchies, levels, members and sets that can start or continue a name.</summary>
internal sealed class NameCompletions(CompletionSite site, EditedScope scope)
{
    // Up to this many members are all looked at, which also finds text in the middle of a name.
    private const int MaxScanned = 5_000;

    private readonly MemberDirectory members = scope.Binder.Session.Members;

    public IEnumerable<CompletionItem> Roots() =>
    [
        .. members.Schema.Dimensions.Select(dimension => Item(dimension.Name, TokenClass.Dimension)),
        .. members.Schema.Hierarchies.Where(hierarchy => hierarchy.Name != hierarchy.Dimension.Name)
            .Select(hierarchy => Item(hierarchy.Name, TokenClass.Hierarchy)),
        .. scope.Binder.Sets.Values.Select(set => set.Name).Where(name => name.Length > 0)
            .Order(StringComparer.OrdinalIgnoreCase).Select(name => Item(name, TokenClass.Set)),
        .. MembersAtTop(members.Schema.Measures).Select(measure =>
            Item(measure) with { InsertText = members.UniqueNameOf(measure) }),
    ];

    /// <summary>What can follow a name that stands for an object.</summary>
    public IEnumerable<CompletionItem> Under(NameSyntax name, object? parent) => parent switch
    {
        Dimension dimension => Under(name, dimension.Hierarchies[0])
            .Concat(
                dimension.Hierarchies.Select(hierarchy => hierarchy.ShortName)
                    .OfType<string>()
                    .Select(shortName => Item(shortName, TokenClass.Hierarchy))),
        Hierarchy hierarchy =>
            Items(hierarchy.Ordinal == 0 ? [] : hierarchy.Levels).Concat(Items(name, MembersAtTop(hierarchy))),
        Level level => Items(level.Hierarchy.Levels.Skip(level.Depth + 1))
            .Concat(Items(name, Find(level.Hierarchy, level.Members, member => members.LevelOf(member) == level))),
        Member { IsCalculated: false } member => Items(name, ChildrenOf(member)),
        _ => [],
    };

    private static CompletionItem Item(string name, TokenClass kind) => new(name, kind, MdxName.Quote(name));

    private static IEnumerable<CompletionItem> Items(IEnumerable<Level> levels) =>
        levels.Where(level => level.Kind != LevelKind.All).Select(level => Item(level.Name, TokenClass.Level));

    private CompletionItem Item(Member member) =>
        Item(members.NameOf(member), member.IsMeasure ? TokenClass.Measure : TokenClass.Member) with
        {
            Detail = member.IsCalculated ? "calculated" : member.IsMeasure ? null : members.LevelOf(member).Name,
        };

    // A level can hold many members of one name, such as Q1, and the short name would always find the first.
    private IEnumerable<CompletionItem> Items(NameSyntax name, IEnumerable<Member> found) => found
        .Where(member => Completer.Rank(members.NameOf(member), site.Typed) is not null)
        .OrderBy(member => Completer.Rank(members.NameOf(member), site.Typed))
        .Take(Completer.MaxItems + 1)
        .Select(member => ItemAfter(name, member));

    // A member that its own name would not reach from here replaces the whole name with its unique one.
    private CompletionItem ItemAfter(NameSyntax name, Member member)
    {
        var segment = new NameSegment(SegmentKind.Bracketed, [members.NameOf(member)], site.Span);
        if (member.Equals(scope.Binder.Names.Resolve([.. name.Segments, segment])))
        {
            return Item(member);
        }

        string uniqueName = members.UniqueNameOf(member);
        int start = name.Span.Start - site.Span.Start;
        return Item(member) with { InsertText = uniqueName, Detail = uniqueName, Start = start };
    }

    private IEnumerable<Member> MembersAtTop(Hierarchy hierarchy) =>
        Find(hierarchy, hierarchy.Tree.Roots, member => members.ParentOf(member).IsNull).Concat(
            hierarchy.Table.HasAll ? ChildrenOf(hierarchy.AllMember) : []);

    private IEnumerable<Member> ChildrenOf(Member parent) =>
        Find(members.HierarchyOf(parent), members.HierarchyOf(parent).Tree.Children(parent), member =>
            members.ParentOf(member) == parent);

    /// <summary>
    /// Some stored members, or of very many just the first that start as typed, and the calculated ones that belong
    /// with them.
    /// </summary>
    private IEnumerable<Member> Find(Hierarchy hierarchy, TupleSet stored, Func<Member, bool> belongs)
    {
        IEnumerable<Member> all = Enumerable.Range(0, stored.Count).Select(stored.MemberAt);
        IEnumerable<Member> some = stored.Count <= MaxScanned ? all
            : (site.Typed.Length == 0 ? all : MemberNameIndex.StartingWith(hierarchy, site.Typed).Where(belongs)).Take(
                Completer.MaxItems + 1);
        IEnumerable<Member> calculated =
            members.CalculatedIn(hierarchy).Where(member => members[member].IsVisible && belongs(member));
        return hierarchy.Ordinal == 0
            ? some.Where(measure => members.Schema.MeasureOf(measure).IsVisible).Concat(calculated)
            : calculated.Concat(some);
    }
}
