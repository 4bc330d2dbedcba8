using System.Collections;
using MdxCompiler.Model;

namespace MdxCompiler;

/// <summary>
/// Stored members followed by calculated ones. It copies nothing, so paging through a million is cheap.
/// </summary>
internal sealed class MemberList(MemberDirectory directory, TupleSet stored, Member[] calculated)
    : IReadOnlyList<CubeMember>
{
    public int Count => stored.Count + calculated.Length;

    public CubeMember this[int index] =>
        new(directory, (uint)index < (uint)stored.Count ? stored.MemberAt(index) : calculated[index - stored.Count]);

    public static MemberList Under(MemberDirectory directory, object parent)
    {
        return parent switch
        {
            Dimension dimension => Under(directory, dimension.Hierarchies[0]),
            Hierarchy hierarchy => Visible(hierarchy, hierarchy.Tree.Roots, member => member.Parent.IsNull),
            Level level => Visible(level.Hierarchy, level.Members, member => member.Level == level),
            Member { IsCalculated: false } above =>
                Visible(directory.HierarchyOf(above), directory.HierarchyOf(above).Tree.Children(above), member =>
                    member.Parent == above),
            _ => new MemberList(directory, TupleSet.Empty, []),
        };

        MemberList Visible(Hierarchy hierarchy, TupleSet stored, Func<CalculatedMember, bool> belongs) => new(
            directory,
            hierarchy.Ordinal == 0
                ? new TupleSet(
                    [.. stored.Members.ToArray().Where(measure => directory.Schema.MeasureOf(measure).IsVisible)])
                : stored,
            [.. directory.CalculatedIn(hierarchy)
                .Where(member => directory[member].IsVisible && belongs(directory[member]))]);
    }

    public IEnumerator<CubeMember> GetEnumerator() =>
        Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
