using System.Collections;
using MdxCompiler.Model;

namespace MdxCompiler;

/// <summary>One axis of a result: a list of positions, each a tuple of members.</summary>
public sealed class CellSetAxis : IReadOnlyList<IReadOnlyList<CubeMember>>
{
    internal CellSetAxis(TupleSet tuples, MemberDirectory members)
    {
        Tuples = tuples;
        Members = members;
    }

    /// <summary>The number of positions.</summary>
    public int Count => Tuples.Count;

    internal TupleSet Tuples { get; }

    internal MemberDirectory Members { get; }

    /// <summary>The members at a position.</summary>
    public IReadOnlyList<CubeMember> this[int index]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)Count, nameof(index));
            return Array.ConvertAll(Tuples[index].ToArray(), member => new CubeMember(Members, member));
        }
    }

    /// <inheritdoc/>
    public IEnumerator<IReadOnlyList<CubeMember>> GetEnumerator() =>
        Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
