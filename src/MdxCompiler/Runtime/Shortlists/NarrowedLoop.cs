using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>
/// The members that a loop has been narrowed to, and the lines that its probe has made on the way. The loop looks
/// numbers up in those, and need not read or add them up again.
/// </summary>
internal sealed class NarrowedLoop(TupleSet members, Shortlist?[] lines)
{
    private TupleSet Members => members;

    private Shortlist?[] Lines => lines;

    /// <summary>Null if the loop gains nothing by it.</summary>
    public static NarrowedLoop? Of(LoopDomain domain, TupleSet members, params Shortlist?[] lines) =>
        members.Count < domain.Set.Count || Array.Exists(lines, line => line is SparseLine { Rows: null })
            ? new(members, lines)
            : null;

    public static bool Exists(NarrowedLoop? loop) => loop is not null;

    public static TupleSet MembersOf(NarrowedLoop loop) => loop.Members;

    public static SparseLine? LineOf(NarrowedLoop loop, int number) => loop.Lines[number] as SparseLine;
}
