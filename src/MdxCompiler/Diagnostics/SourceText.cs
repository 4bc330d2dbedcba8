namespace MdxCompiler.Diagnostics;

/// <summary>The half-open range of characters that a piece of syntax covers.</summary>
internal readonly record struct TextSpan(int Start, int End)
{
    public int Length => End - Start;

    public bool Contains(TextSpan inner) => Start <= inner.Start && inner.End <= End;

    public TextSpan Through(TextSpan last) => new(Start, Math.Max(End, last.End));
}

/// <summary>A query or formula, and the saved member or set that it defines, if any.</summary>
internal sealed record SourceText(string Text, string? Origin = null)
{
    public string this[TextSpan span] => Text[span.Start..span.End];

    /// <summary>The one-based line and column of a position, and the text of that line.</summary>
    public (int Line, int Column, string LineText) Locate(int position)
    {
        ReadOnlySpan<char> before = Text.AsSpan(0, Math.Min(position, Text.Length));
        int lineStart = before.LastIndexOf('\n') + 1;
        int lineEnd = Text.IndexOf('\n', lineStart) is >= 0 and int found ? found : Text.Length;
        return (before.Count('\n') + 1, before.Length - lineStart + 1, Text[lineStart..lineEnd].TrimEnd('\r'));
    }
}
