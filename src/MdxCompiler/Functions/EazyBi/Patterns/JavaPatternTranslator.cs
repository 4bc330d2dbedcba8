using System.Text;

namespace MdxCompiler.Functions.EazyBi.Patterns;

/// <summary>
/// Rewrites a Java regular expression in .NET's syntax. A mistake is a <see cref="FormatException"/>, or is left for
/// .NET to find.
/// </summary>
internal sealed class JavaPatternTranslator
{
    // Wide classes grow when translated; this keeps a short pattern from becoming a huge one.
    private const int MaxTranslatedLength = 1_000_000;
    private const int MaxDepth = 250;

    private readonly PatternReader java;
    private readonly StringBuilder net = new();
    private readonly Stack<(int Start, Flags Outer)> openGroups = [];

    // .NET numbers named groups after all the others and Java does not, so names are turned into numbers.
    private readonly Dictionary<string, int> groupNumbers = [];
    private int groupCount;
    private Flags flags;

    // Where the last thing that can be repeated starts in the output; null where nothing can be.
    private int? atomStart;

    private JavaPatternTranslator(string pattern, Flags flags)
    {
        java = new PatternReader(pattern);
        this.flags = flags;
    }

    [Flags]
    private enum Flags
    {
        None = 0,
        Multiline = 1,
        DotMatchesAll = 2,
        Comments = 4,
        UnixLines = 8,
        UnicodeClasses = 16,
    }

    private string LineEnds => flags.HasFlag(Flags.UnixLines) ? @"\n" : CharacterClasses.LineEnds;

    public static string Translate(string pattern, bool isMultiline)
    {
        var translator = new JavaPatternTranslator(pattern, isMultiline ? Flags.Multiline : Flags.None);
        while (!translator.java.IsAtEnd)
        {
            translator.TranslateNext();
            if (translator.net.Length > MaxTranslatedLength || translator.openGroups.Count > MaxDepth)
            {
                throw new FormatException("it is too complex");
            }
        }

        return translator.openGroups.Count == 0
            ? translator.net.ToString()
            : throw new FormatException("a ')' is missing");
    }

    private void TranslateNext()
    {
        switch (java.NextCodePoint())
        {
            case '\\':
                Escape();
                break;
            case '[':
                Atom(
                    new ClassTranslator(
                        java, flags.HasFlag(Flags.UnicodeClasses), flags.HasFlag(Flags.Comments)).Translate());
                break;
            case '(':
                OpenGroup();
                break;
            case ')':
                (atomStart, flags) = openGroups.TryPop(out (int Start, Flags Outer) group)
                    ? group
                    : throw new FormatException("a ')' closes nothing");
                net.Append(')');
                break;
            case '|':
                net.Append('|');
                atomStart = null;
                break;
            case '.':
                Atom(flags.HasFlag(Flags.DotMatchesAll) ? @"[\s\S]" : $"[^{LineEnds}]");
                break;
            case '^':
                Atom(flags.HasFlag(Flags.Multiline) ? "(?m:^)" : @"\A");
                break;
            case '$':
                Atom(flags.HasFlag(Flags.Multiline) ? $"(?![^{LineEnds}])" : @"\Z");
                break;
            case ('*' or '+' or '?') and var symbol:
                Repeat($"{(char)symbol}");
                break;
            case '{':
                Repeat(Bounds(java.Until("}")));
                break;
            case '#' when flags.HasFlag(Flags.Comments):
                java.Until("\n", mayEnd: true);
                break;
            case ' ' or (>= '\t' and <= '\r') when flags.HasFlag(Flags.Comments):
                break;
            case var other:
                Atom(CharacterClasses.Literal(other));
                break;
        }
    }

    private static string Bounds(string inside) =>
        inside.Split(',') is [[_, ..]] or [[_, ..], _]
            && inside.All(letter => char.IsAsciiDigit(letter) || letter == ',')
            ? $"{{{inside}}}"
            : throw new FormatException($"{{{inside}}} is not a number of repetitions");

    private void Atom(string translated)
    {
        atomStart = net.Length;
        net.Append(translated);
    }

    // .NET has no possessive quantifier; an atomic group around the repetition does the same.
    private void Repeat(string quantifier)
    {
        int start = atomStart ?? throw new FormatException($"'{quantifier}' has nothing to repeat");
        net.Append(quantifier);
        if (java.Take("+"))
        {
            net.Insert(start, "(?>").Append(')');
        }
        else if (java.Take("?"))
        {
            net.Append('?');
        }

        atomStart = null;
    }

    private void Escape()
    {
        if (java.Take("Q"))
        {
            java.Until(@"\E", mayEnd: true)
                .EnumerateRunes()
                .ToList()
                .ForEach(rune => Atom(CharacterClasses.Literal(rune.Value)));
            return;
        }

        Atom(java.Rest switch
        {
            _ when java.TakeClassEscape(flags.HasFlag(Flags.UnicodeClasses)) is var (inside, isNegated) =>
                CharacterClasses.Bracketed(inside, isNegated),
            ['b' or 'B' or 'A' or 'G' or 'Z' or 'z', ..] => $@"\{java.Next()}",
            [>= '1' and <= '9', ..] => $@"\k<{GroupNumber()}>",
            _ when java.Take("k<") => java.Until(">") is var name && groupNumbers.TryGetValue(name, out int number)
                ? $@"\k<{number}>"
                : throw new FormatException($"there is no group '{name}'"),
            _ when java.Take("R") => $@"(?:\r\n|[{CharacterClasses.Short('v', isUnicode: false)}])",
            _ => CharacterClasses.Literal(java.TakeCharacterEscape()),
        });
    }

    // A back reference takes digits for as long as they name a group.
    private int GroupNumber()
    {
        int number = java.Next() - '0';
        while (java.Rest is [>= '0' and <= '9' and var digit, ..] && (number * 10) + (digit - '0') <= groupCount)
        {
            number = (number * 10) + (java.Next() - '0');
        }

        return number;
    }

    private void OpenGroup()
    {
        openGroups.Push((net.Length, flags));
        atomStart = null;
        net.Append('(');
        if (Array.Find(["?:", "?=", "?!", "?>", "?<=", "?<!"], java.Take) is string kind)
        {
            net.Append(kind);
        }
        else if (java.Take("?<"))
        {
            groupNumbers[java.Until(">")] = ++groupCount;
        }
        else if (java.Take("?"))
        {
            SetFlags();
        }
        else
        {
            groupCount++;
        }
    }

    // Of the flags in (?i) or (?i:...), only letter case is passed on; the others change how the rest is translated.
    private void SetFlags()
    {
        bool turnsOn = true;
        string letterCase = "";
        char letter;
        while ((letter = java.Next()) is not (':' or ')'))
        {
            Flags flag = letter switch
            {
                'm' => Flags.Multiline,
                's' => Flags.DotMatchesAll,
                'x' => Flags.Comments,
                'd' => Flags.UnixLines,
                'U' => Flags.UnicodeClasses,
                'i' or 'u' or '-' => Flags.None,
                _ => throw new FormatException($"'{letter}' is not a flag"),
            };
            turnsOn &= letter != '-';
            flags = turnsOn ? flags | flag : flags & ~flag;
            letterCase = letter != 'i' ? letterCase : turnsOn ? "i" : "-i";
        }

        net.Append(letter == ':' ? $"?{letterCase}:" : letterCase.Length > 0 ? $"?{letterCase})" : "?:)");
        if (letter == ')')
        {
            openGroups.Pop();
        }
    }
}
