using MdxCompiler.Binding;
using MdxCompiler.Syntax;

namespace MdxCompiler.Editing;

/// <summary>A call whose closing parenthesis has not come yet.</summary>
/// <param name="Name">The function's name.</param>
/// <param name="Overloads">Its overloads in the form that is written; never empty.</param>
/// <param name="Arguments">The tokens of each finished argument; a method's receiver is the first.</param>
/// <param name="IsInnermost">Whether no other bracket has been opened within the unfinished argument.</param>
internal sealed record OpenCall(
    Token Name, FunctionDefinition[] Overloads, List<List<Token>> Arguments, bool IsInnermost)
{
    /// <summary>The parameters that the unfinished argument can be for.</summary>
    public IEnumerable<Parameter> Parameters =>
        Overloads.Select(overload => overload.ParameterAt(Arguments.Count)).OfType<Parameter>();

    /// <summary>
    /// The innermost call of a known function that is open after some tokens. It reads backwards, so earlier mistakes
    /// do no harm.
    /// </summary>
    public static OpenCall? Innermost(List<Token> code, FunctionTable functions)
    {
        List<int> commas = [];
        int depth = 0;
        bool isInnermost = true;
        for (int index = code.Count - 1; index > 0 && !EndsExpressions(code[index]); index--)
        {
            depth += SourceTokens.Closes(code[index]) ? 1 : SourceTokens.Opens(code[index]) ? -1 : 0;
            if (depth == 0 && code[index].Is(","))
            {
                commas.Add(index);
            }
            else if (depth < 0)
            {
                if (At(code, index, commas, functions, isInnermost) is { } call)
                {
                    return call;
                }

                commas = [];
                depth = 0;
                isInnermost = false;
            }
        }

        return null;
    }

    /// <summary>Whether the innermost open bracket after some tokens is that of <c>CAST</c>.</summary>
    public static bool IsInCast(List<Token> code) =>
        code.ElementAtOrDefault(OpeningBefore(code, code.Count) - 1).Is("CAST");

    /// <summary>The tokens of the operand that ends at a dot: a chain of names, calls and brackets.</summary>
    public static List<Token> ReceiverOf(List<Token> code, int dot)
    {
        int start = dot;
        while (start > 0 && Continues(code[start - 1], code[start]))
        {
            start = SourceTokens.Closes(code[start - 1]) ? OpeningBefore(code, start - 1) : start - 1;
        }

        return code[start..dot];
    }

    /// <summary>The index of the innermost bracket that is open before a token; 0 if none is.</summary>
    private static int OpeningBefore(List<Token> code, int index)
    {
        int depth = 1;
        while (index > 0 && depth > 0)
        {
            index--;
            depth += SourceTokens.Closes(code[index]) ? 1 : SourceTokens.Opens(code[index]) ? -1 : 0;
        }

        return index;
    }

    private static bool EndsExpressions(Token token) =>
        token.Is(SourceTokens.FormulaQuote)
        || token.Is("SELECT")
        || token.Is("MEMBER")
        || token.Is("SET")
        || token.Is("ON")
        || token.Is("FROM");

    private static bool Continues(Token token, Token next) =>
        next.Is(".") ? SourceTokens.IsName(token) || SourceTokens.Closes(token) || token.Kind == TokenKind.Number
        : next.Is("(") ? token.Kind == TokenKind.Word && SourceTokens.IsName(token)
        : next.Is("&") ? token.Is(".") || token.Kind == TokenKind.BracketedName
        : !next.Is("{") && (token.Is(".") || token.Is("&"));

    private static OpenCall? At(
        List<Token> code, int opening, List<int> commas, FunctionTable functions, bool isInnermost)
    {
        Token name = code[opening - 1];
        bool isMethod = opening > 1 && code[opening - 2].Is(".");
        FunctionDefinition[] overloads =
            functions.Overloads(name.Value, isMethod ? CallForm.Method : CallForm.Function);
        if (!code[opening].Is("(") || !SourceTokens.IsName(name) || overloads.Length == 0)
        {
            return null;
        }

        int[] bounds = [opening, .. commas.Order()];
        IEnumerable<List<Token>> arguments = bounds.Zip(bounds.Skip(1), (before, after) => code[(before + 1)..after]);
        return new OpenCall(
            name, overloads, [.. isMethod ? arguments.Prepend(ReceiverOf(code, opening - 2)) : arguments], isInnermost);
    }
}
