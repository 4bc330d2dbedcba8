namespace MdxCompiler.Editing;

/// <summary>What can be typed at a position.</summary>
public sealed class CompletionList
{
    internal CompletionList(int start, int end, IReadOnlyList<CompletionItem> items, bool isIncomplete)
    {
        Start = start;
        End = end;
        Items = items;
        IsIncomplete = isIncomplete;
    }

    /// <summary>Where the word or bracketed name that is being completed starts.</summary>
    public int Start { get; }

    /// <summary>Where it ends; a chosen item replaces the text up to here.</summary>
    public int End { get; }

    /// <summary>The choices, best first.</summary>
    public IReadOnlyList<CompletionItem> Items { get; }

    /// <summary>Whether there are more than were listed, so that an editor must ask again as the user types.</summary>
    public bool IsIncomplete { get; }
}

/// <summary>One choice of a <see cref="CompletionList"/>.</summary>
public sealed record CompletionItem
{
    internal CompletionItem(string label, TokenClass kind, string insertText)
    {
        Label = label;
        Kind = kind;
        InsertText = insertText;
    }

    /// <summary>The name to show, without brackets.</summary>
    public string Label { get; }

    /// <summary>What it is.</summary>
    public TokenClass Kind { get; }

    /// <summary>The text to put in, quoted as MDX needs it.</summary>
    public string InsertText { get; internal init; }

    /// <summary>
    /// Where the text to replace starts. That is <see cref="CompletionList.Start"/>, except for a member that only its
    /// unique name tells from others: that one replaces the whole dotted name.
    /// </summary>
    public int Start { get; internal init; }

    /// <summary>
    /// A few words to show beside the label: a function's signature, or a member's level or unique name.
    /// </summary>
    public string? Detail { get; internal init; }

    /// <summary>What a function does.</summary>
    public string? Description { get; internal init; }
}
