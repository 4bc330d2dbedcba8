namespace MdxCompiler.Model;

/// <summary>One property of a level's members: a typed column over a run of member indexes.</summary>
internal abstract class MemberProperty(string name, CellValueKind kind, int first, int count)
{
    public string Name => name;

    public CellValueKind Kind => kind;

    /// <summary>
    /// The level whose member keys this property holds, by unique name, where the model links it to one.
    /// </summary>
    public string? LinkedLevel { get; init; }

    public int First => first;

    /// <summary>Whether a member index is in the property's level.</summary>
    public bool Covers(int index) => (uint)(index - first) < (uint)count;

    /// <summary>The value for a member index; empty outside the property's level.</summary>
    public abstract CellValue ValueAt(int index);
}

internal sealed class MemberProperty<T>(
    string name, CellValueKind kind, int first, T[] values, T empty, Func<T, CellValue> box)
    : MemberProperty(name, kind, first, values.Length)
{
    public T this[int index]
    {
        get
        {
            T[] column = values;
            int offset = index - First;
            return (uint)offset < (uint)column.Length ? column[offset] : empty;
        }
    }

    /// <summary>The values from a member of the level on.</summary>
    public ReadOnlySpan<T> From(int index) => values.AsSpan(index - First);

    public override CellValue ValueAt(int index) => box(this[index]);
}
