using MdxCompiler.Building;

namespace MdxCompiler.Sources.Tables;

/// <summary>Collects the numbers of a file's rows that a statement kept, in the order of its result.</summary>
internal sealed class RowNumbers() : CodedColumnBuilder("row")
{
    public List<int> Numbers { get; } = [];

    public override void AppendInteger(long value) => Numbers.Add((int)value);

    public bool AreAllOf(int rowCount) =>
        Numbers.Count == rowCount && Numbers.SequenceEqual(Enumerable.Range(0, rowCount));
}
