using System.Text;

namespace MdxCompiler.Formatting;

/// <summary>The kind of value that a pattern is written for.</summary>
internal enum PatternKind
{
    Undecided,
    Number,
    Date,
    Text,
}

/// <summary>A piece of a pattern: a code such as <c>#</c> or <c>mmm</c>, or text to be copied.</summary>
internal readonly record struct FormatToken(string Text, bool IsCode)
{
    public bool Is(string code) => IsCode && Text == code;
}

/// <summary>
/// Splits a pattern into sections of tokens. The first code decides what the pattern is for, and from there on the
/// codes of other kinds are plain text: that is why <c>0 days</c> and <c>dd.mm.yyyy</c> need no quotes.
/// </summary>
internal static class FormatLexer
{
    // Longest first, so that the first match is the right one.
    private static readonly (string Code, PatternKind Kind)[] Codes =
    [
        .. Of(PatternKind.Number, "0 # . , % ¤ E+ E- e+ e-")
            .Concat(
                Of(PatternKind.Date, "C d dd ddd Ddd dddd ddddd dddddd w ww m mm mmm mmmm M MM MMM MMMM q y yy yyyy"))
            .Concat(Of(PatternKind.Date, "h hh HH n nn s ss ttttt AM/PM am/pm A/P a/p AMPM : /"))
            .Concat(Of(PatternKind.Text, "< > @ & !"))
            .OrderByDescending(entry => entry.Code.Length),
    ];

    public static (PatternKind Kind, List<List<FormatToken>> Sections) Split(
        string pattern, PatternKind kind = PatternKind.Undecided)
    {
        List<List<FormatToken>> sections = [[]];
        ReadOnlySpan<char> rest = pattern;
        while (!rest.IsEmpty)
        {
            if (rest[0] == ';')
            {
                sections.Add([]);
                rest = rest[1..];
            }
            else if (MatchCode(rest, kind) is var (code, codeKind))
            {
                kind = codeKind;
                sections[^1].Add(new FormatToken(code, IsCode: true));
                rest = rest[code.Length..];
            }
            else
            {
                sections[^1].Add(new FormatToken(TakeText(ref rest), IsCode: false));
            }
        }

        return (kind, sections);
    }

    /// <summary>Makes one token of each run of texts, which keeps surrogate pairs together.</summary>
    public static IEnumerable<FormatToken> JoinTexts(IEnumerable<FormatToken> tokens)
    {
        var run = new StringBuilder();
        foreach (FormatToken token in tokens)
        {
            if (!token.IsCode)
            {
                run.Append(token.Text);
                continue;
            }

            if (run.Length > 0)
            {
                yield return new FormatToken(run.ToString(), IsCode: false);
                run.Clear();
            }

            yield return token;
        }

        if (run.Length > 0)
        {
            yield return new FormatToken(run.ToString(), IsCode: false);
        }
    }

    private static (string Code, PatternKind Kind)? MatchCode(ReadOnlySpan<char> rest, PatternKind kind)
    {
        foreach ((string Code, PatternKind Kind) entry in Codes)
        {
            if (entry.Code[0] == rest[0]
                && (kind == PatternKind.Undecided || kind == entry.Kind)
                && rest.StartsWith(entry.Code))
            {
                return entry;
            }
        }

        return null;
    }

    // A quotation, an escaped character or a bare one. A quotation that is never closed runs to the end.
    private static string TakeText(scoped ref ReadOnlySpan<char> rest)
    {
        (int start, int end, int next) = rest[0] switch
        {
            '"' when rest[1..].IndexOf('"') is >= 0 and int length => (1, length + 1, length + 2),
            '"' => (1, rest.Length, rest.Length),
            '\\' => rest.Length > 1 ? (1, 2, 2) : (1, 1, 1),
            _ => (0, 1, 1),
        };
        string text = rest[start..end].ToString();
        rest = rest[next..];
        return text;
    }

    private static IEnumerable<(string Code, PatternKind Kind)> Of(PatternKind kind, string codes) =>
        codes.Split(' ').Select(code => (code, kind));
}
