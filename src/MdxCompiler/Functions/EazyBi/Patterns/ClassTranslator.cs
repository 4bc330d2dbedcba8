using System.Text;

namespace MdxCompiler.Functions.EazyBi.Patterns;

/// <summary>
/// Translates a Java <c>[...]</c>. Nested classes and intersections, which .NET lacks, become alternatives and
/// look-aheads.
/// </summary>
internal sealed class ClassTranslator(PatternReader java, bool isUnicode, bool skipsSpaces)
{
    private const int MaxDepth = 50;

    /// <summary>From after the opening bracket: .NET syntax that matches one character.</summary>
    public string Translate(int depth = 0)
    {
        if (depth > MaxDepth)
        {
            throw new FormatException($"character classes are nested more than {MaxDepth} deep");
        }

        bool isNegated = java.Take("^");
        List<string> operands = [Union(depth, isFirst: true)];
        while (!java.Take("]"))
        {
            java.Take("&&");
            operands.Add(Union(depth, isFirst: false));
        }

        string all = operands.Where(operand => operand.Length > 0).ToArray() switch
        {
            [] => throw new FormatException("a character class is empty"),
            [var only] => only,
            [.. var tests, var last] => $"(?:{string.Concat(tests.Select(test => $"(?={test})"))}{last})",
        };
        return !isNegated ? all : all is ['[', not '^', ..] ? all.Insert(1, "^") : $@"(?:(?!{all})[\s\S])";
    }

    // The items up to the next && or the closing bracket. A bracket that comes first is a plain character.
    private string Union(int depth, bool isFirst)
    {
        var plain = new StringBuilder();
        List<string> alternatives = [];
        for (; (isFirst || java.Rest is not [']', ..]) && java.Rest is not ['&', '&', ..]; isFirst = false)
        {
            if (java.IsAtEnd)
            {
                throw new FormatException("a ']' is missing");
            }

            AddItem(depth, plain, alternatives);
        }

        alternatives.AddRange(plain.Length > 0 ? [CharacterClasses.Bracketed(plain.ToString())] : []);
        return alternatives.Count > 1 ? $"(?:{string.Join('|', alternatives)})" : string.Concat(alternatives);
    }

    private void AddItem(int depth, StringBuilder plain, List<string> alternatives)
    {
        if (java.Take("["))
        {
            alternatives.Add(Translate(depth + 1));
        }
        else if (java.Take(@"\Q"))
        {
            plain.AppendJoin("", java.Until(@"\E", mayEnd: true).Select(letter => CharacterClasses.Literal(letter)));
        }
        else if (skipsSpaces && char.IsWhiteSpace(java.Rest[0]))
        {
            java.Next();
        }
        else if (java.Take(@"\") is var isEscape
            && (isEscape ? java.TakeClassEscape(isUnicode) : null) is var (inside, isNegated))
        {
            plain.Append(isNegated ? "" : inside);
            alternatives.AddRange(isNegated ? [CharacterClasses.Bracketed(inside, isNegated)] : []);
        }
        else
        {
            AddRange(isEscape ? java.TakeCharacterEscape() : java.NextCodePoint(), plain, alternatives);
        }
    }

    private void AddRange(int first, StringBuilder plain, List<string> alternatives)
    {
        int last = java.Rest is ['-', not (']' or '['), ..] && java.Take("-")
            ? (java.Take(@"\") ? java.TakeCharacterEscape() : java.NextCodePoint())
            : first;
        if (last < first)
        {
            throw new FormatException("a range of characters runs backwards");
        }

        if (first <= char.MaxValue)
        {
            plain.Append(CharacterClasses.Literal(first))
                .Append(last > first ? $"-{CharacterClasses.Literal(Math.Min(last, char.MaxValue))}" : "");
        }

        // Beyond U+FFFF a character is a surrogate pair, so a range is one alternative for each high surrogate.
        for (int from = Math.Max(first, char.MaxValue + 1); from <= last; from = (from | 0x3FF) + 1)
        {
            string low = char.ConvertFromUtf32(from);
            string high = char.ConvertFromUtf32(Math.Min(last, from | 0x3FF));
            alternatives.Add(alternatives.Count < 4096
                ? $"(?:{low[0]}[{low[1]}-{high[1]}])"
                : throw new FormatException("a character class is too large"));
        }
    }
}
