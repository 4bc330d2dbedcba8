using System.Text.RegularExpressions;

namespace MdxCompiler.Sources.Tables;

/// <summary>
/// A model's SQL as tokens that can be changed in place, so that no edit touches a literal or a comment.
/// </summary>
internal sealed partial class SqlTokens
{
    private const string Gap = @"\G(?<gap>(?:\s+|--.*|/\*(?s:.*?)\*/)*)";
    private const string EscapedText = @"'(?:[^'\\]|\\.|'')*'";
    private const string Rest = @"`[^`]*`|\d*\.\d+|\d+\.(?!\w)|[\w$]+|//|::|<>|\|\||!?~~?\*?|\S|\z";

    private readonly string[] tokens;

    // The spaces and comments before each token, and after the last.
    private readonly string[] gaps;

    /// <param name="sql">The text.</param>
    /// <param name="hasBackslashEscapes">Whether a backslash keeps a quote from ending a text, as in MySQL.</param>
    public SqlTokens(string sql, bool hasBackslashEscapes = false)
    {
        Match[] matches = (hasBackslashEscapes ? EscapingToken() : Token()).Matches(sql).ToArray();
        matches = matches[..(Array.FindIndex(matches, match => match.Groups["token"].Length == 0) + 1)];
        gaps = [.. matches.Select(match => match.Groups["gap"].Value)];
        tokens = [.. matches[..^1].Select(match => match.Groups["token"].Value)];
    }

    public int Count => tokens.Length;

    /// <summary>Empty beyond either end.</summary>
    public string this[int index]
    {
        get => (uint)index < (uint)tokens.Length ? tokens[index] : "";
        set => tokens[index] = value;
    }

    /// <summary>Whether a token is one of some keywords or signs, which are given in upper case.</summary>
    public bool Is(int index, params ReadOnlySpan<string> words) => words.Contains(this[index].ToUpperInvariant());

    /// <summary>The name that a word or a quoted identifier spells; null for any other token.</summary>
    public string? NameAt(int index) => this[index] switch
    {
        ['"', .. var quoted, '"'] => quoted.Replace("\"\"", "\"", StringComparison.Ordinal),
        [var first, ..] word when char.IsLetter(first) || first == '_' => word,
        _ => null,
    };

    /// <summary>The index of the bracket that closes the one at <paramref name="open"/>, or -1.</summary>
    public int CloseOf(int open)
    {
        int depth = 0;
        for (int index = open; index < Count; index++)
        {
            depth += Is(index, "(") ? 1 : Is(index, ")") ? -1 : 0;
            if (depth == 0)
            {
                return index;
            }
        }

        return -1;
    }

    public override string ToString() => string.Concat(gaps.Select((gap, index) => gap + this[index]));

    [GeneratedRegex($$"""{{Gap}}(?<token>[eE]{{EscapedText}}|'(?:[^']|'')*'|"(?:[^"]|"")*"|{{Rest}})""")]
    private static partial Regex Token();

    [GeneratedRegex($$"""{{Gap}}(?<token>{{EscapedText}}|"(?:[^"\\]|\\.|"")*"|{{Rest}})""")]
    private static partial Regex EscapingToken();
}
