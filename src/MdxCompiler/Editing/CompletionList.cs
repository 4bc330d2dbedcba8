namespace MdxCompiler.Editing;

/// <summary>What can be typed at a position.</summary>
/// <param name="Start">Where the word or bracketed name that is being completed starts.</param>
/// <param name="End">Where it ends; a chosen item replaces the text up to here.</param>
/// <param name="Items">The choices, best first.</param>
/// <param name="IsIncomplete">Whether there are more than were listed, so that an editor must ask again as the user types.</param>
public sealed record CompletionList(int Start, int End, IReadOnlyList<CompletionItem> Items, bool IsIncomplete);

/// <summary>One choice of a <see cref="CompletionList"/>.</summary>
/// <param name="Label">The name to show, without brackets.</param>
/// <param name="Kind">What it is.</param>
/// <param name="InsertText">The text to put in, quoted as MDX needs it.</param>
public sealed record CompletionItem(string Label, TokenClass Kind, string InsertText)
{
    /// <summary>
    /// Where the text to replace starts. That is <see cref="CompletionList.Start"/>, except for a member that only its
    /// unique name tells from others: that one replaces the whole dotted name.
    /// </summary>
    public int Start { get; init; }

    /// <summary>A few words to show beside the label: a function's signature, or a member's level or unique name.</summary>
    public string? Detail { get; init; }

    /// <summary>What a function does.</summary>
    public string? Description { get; init; }
}
