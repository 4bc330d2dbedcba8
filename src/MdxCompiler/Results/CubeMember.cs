using MdxCompiler.Model;

namespace MdxCompiler;

/// <summary>A stored or calculated member, as a result or a cube shows it.</summary>
public readonly record struct CubeMember
{
    internal CubeMember(MemberDirectory directory, Member member)
    {
        Directory = directory;
        Member = member;
    }

    /// <summary>The name, such as <c>Q1 2020</c>.</summary>
    public string Name => Directory.NameOf(Member);

    /// <summary>The name that MDX can refer to it by, such as <c>[Time].[2020].[Q1 2020]</c>.</summary>
    public string UniqueName => Directory.UniqueNameOf(Member);

    /// <summary>The name to show to people.</summary>
    public string Caption => Directory.CaptionOf(Member);

    /// <summary>The level.</summary>
    public Level Level => Directory.LevelOf(Member);

    /// <summary>The number of its ancestors, by which a report indents it.</summary>
    public int Depth => Directory.DepthOf(Member);

    /// <summary>Whether a formula gives its values.</summary>
    public bool IsCalculated => Member.IsCalculated;

    /// <summary>The number of its stored children.</summary>
    public int ChildCount => Member.IsCalculated ? 0 : Level.Hierarchy.Tree.Children(Member).Count;

    internal MemberDirectory Directory { get; }

    internal Member Member { get; }

    /// <summary>
    /// One of its level's properties, or an intrinsic one such as <c>MEMBER_KEY</c>; empty if there is no such property
    /// or no value.
    /// </summary>
    public CellValue GetProperty(string name) => MemberFacts.Find(Directory, Member, name) ?? default;

    /// <inheritdoc cref="UniqueName"/>
    public override string ToString() => UniqueName;
}
