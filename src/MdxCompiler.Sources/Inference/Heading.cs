using System.Text.RegularExpressions;
using MdxCompiler.Sources.Files;

namespace MdxCompiler.Sources.Inference;

/// <summary>A column's name as its words, in lower case and without accents.</summary>
internal sealed partial class Heading
{
    public Heading(string name)
    {
        // Brackets hold a unit or a remark, except in Jira's "Custom field (Story Points)".
        string text = name.StartsWith("Custom field", StringComparison.Ordinal) ? name : Remark().Replace(name, "");
        Words = [.. Word().Matches(NumberSign().Replace(text, " no ")).Select(word => CellText.Fold(word.Value))];
        IsNumbered = name.Any(char.IsAsciiDigit);
        int preposition = Array.FindIndex(Words, word => Vocabulary.Prepositions.Contains(word));
        HeadIndex = preposition > 0 && preposition < Words.Length - 1 ? preposition - 1 : Words.Length - 1;
    }

    public string[] Words { get; }

    /// <summary>Whether it has a number too, as the amounts under Year 1 and FY2020 do.</summary>
    public bool IsNumbered { get; }

    /// <summary>
    /// Where the word stands that says what the column is: bonus in "Year bonus", year in "Year of birth".
    /// </summary>
    public int HeadIndex { get; }

    public string Head => Words.ElementAtOrDefault(HeadIndex) ?? "";

    public string First => Words.FirstOrDefault() ?? "";

    public bool Has(HashSet<string> words) => Words.Any(words.Contains);

    [GeneratedRegex(@"(?<=\S)\s*(?:\([^%)]*\)|\[[^%\]]*\]|/s$)")]
    private static partial Regex Remark();

    [GeneratedRegex(@"#|№|\b[Nn]\.?[°º]")]
    private static partial Regex NumberSign();

    // Splits orderID and OrderId as well as order_id.
    [GeneratedRegex(@"\p{Lu}{2,}s?(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}\p{M}]+|\p{Lu}|%")]
    private static partial Regex Word();
}
