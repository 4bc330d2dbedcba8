using System.Runtime.InteropServices;
using MdxCompiler.Building;
using MdxCompiler.Storage;

namespace MdxCompiler.Sources.Files;

/// <summary>
/// Codes the cells of one column of a file. A string is made only for a text that has not been seen before.
/// </summary>
internal sealed class TextColumnBuilder
{
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> codeOf =
        new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();
    private readonly List<object?> texts = [null];
    private readonly List<int> firstLines = [0];
    private readonly List<int> codes = [];

    /// <summary>For each code, the line on which its text first stands.</summary>
    public IReadOnlyList<int> FirstLines => firstLines;

    public void Append(ReadOnlySpan<char> cell, int line)
    {
        int code = 0;
        if (!cell.IsEmpty && !codeOf.TryGetValue(cell, out code))
        {
            string text = cell.ToString();
            codeOf.Dictionary[text] = code = texts.Count;
            texts.Add(text);
            firstLines.Add(line);
        }

        codes.Add(code);
    }

    public CodedColumn Build(string name) =>
        new(name, [.. texts], NarrowColumn.Create<int>(CollectionsMarshal.AsSpan(codes)), codes.Contains(0));
}
