using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Syntax;

namespace MdxCompiler.Editing;

/// <summary>Classes each token: names by what they resolve to, the rest by how they are written.</summary>
internal sealed class Classifier(SourceText source, Analysis analysis)
{
    private readonly List<Token> tokens = SourceTokens.Of(source);

    private readonly HashSet<string> contextualKeywords = analysis.Functions.All
        .SelectMany(function => function.Parameters)
        .Where(parameter => parameter.Keywords is not null)
        .DistinctBy(parameter => parameter.Keywords)
        .SelectMany(parameter => parameter.KeywordNames())
        .Concat(Keywords.Contextual).Select(WithoutUnderscores).ToHashSet(StringComparer.OrdinalIgnoreCase);

    public IReadOnlyList<ClassifiedToken> Classify()
    {
        List<Token> code = tokens.FindAll(token => token.Kind != TokenKind.Comment);
        var classes = new TokenClass[code.Count];
        for (int index = 0; index < code.Count; index++)
        {
            classes[index] =
                ClassOf(code[index], code.ElementAtOrDefault(index - 1), code.ElementAtOrDefault(index + 1));
        }

        if (analysis.Scope is { } scope)
        {
            ResolveNames(scope, code, classes);
        }

        int next = 0;
        return [.. tokens.Select(token =>
            new ClassifiedToken(
                token.Span.Start,
                token.Span.End,
                token.Kind == TokenKind.Comment ? ClassOfComment(token) : classes[next++]))];
    }

    private static string WithoutUnderscores(string word) => word.Replace("_", "", StringComparison.Ordinal);

    private static TokenClass ClassOfComment(Token comment) =>
        Annotation.In(comment.Value) is null ? TokenClass.Comment : TokenClass.Annotation;

    private static TokenClass? ClassOf(object? target) => target switch
    {
        Dimension => TokenClass.Dimension,
        Hierarchy => TokenClass.Hierarchy,
        Level => TokenClass.Level,
        Member member => member.IsMeasure ? TokenClass.Measure : TokenClass.Member,
        SetSymbol => TokenClass.Set,
        _ => null,
    };

    // Dotted names are read from the tokens, not the tree, so those that the parser skipped after a mistake keep their
    // colour.
    private static void ResolveNames(EditedScope scope, List<Token> code, TokenClass[] classes)
    {
        // The name so far; null once a part of it is unknown.
        List<NameSegment>? path = null;
        foreach ((int index, Token token) in code.Index().Where(entry => !entry.Item.Is(".") && !entry.Item.Is("&")))
        {
            Token previous = code.ElementAtOrDefault(index - 1);
            bool isKey = previous.Is("&");
            path = isKey || previous.Is(".") ? path : [];
            object? target = null;
            if (path is not null && (isKey || classes[index] == TokenClass.Name))
            {
                scope.Binder.Session.Budget.Check();
                path.Add(new NameSegment(isKey ? SegmentKind.Key : SegmentKind.Bracketed, [token.Value], token.Span));
                target = (path.Count == 1 ? scope.Binder.Sets.GetValueOrDefault(token.Value) : null)
                    ?? scope.Binder.Names.Resolve([.. path]);
            }

            classes[index] = ClassOf(target) ?? classes[index];
            path = target is null ? null : path;
        }
    }

    private TokenClass ClassOf(Token token, Token previous, Token next) => token.Kind switch
    {
        TokenKind.Number => TokenClass.Number,
        TokenKind.Text => TokenClass.Text,
        TokenKind.Invalid => TokenClass.Invalid,
        TokenKind.Symbol =>
            "(){},.;&!'".Contains(token.Value, StringComparison.Ordinal) ? TokenClass.Punctuation : TokenClass.Operator,
        _ when !SourceTokens.IsName(token) && !token.ContinuesName(previous) => TokenClass.Keyword,
        _ when previous.Is("FROM") =>
            analysis.Cubes.Any(cube => cube.Name.Equals(token.Value, StringComparison.OrdinalIgnoreCase))
                ? TokenClass.Cube
                : TokenClass.Name,
        TokenKind.Word when IsFunction(token, previous, next) => TokenClass.Function,
        TokenKind.Word
            when !previous.Is(".") && !next.Is(".") && contextualKeywords.Contains(WithoutUnderscores(token.Value)) =>
                TokenClass.Keyword,
        _ => TokenClass.Name,
    };

    private bool IsFunction(Token word, Token previous, Token next) => (previous.Is("."), next.Is("(")) switch
    {
        (true, true) => analysis.Functions.Overloads(word.Value, CallForm.Method).Length > 0,
        (true, false) => analysis.Functions.Overloads(word.Value, CallForm.Property).Length > 0,
        (false, var isCalled) => isCalled && analysis.Functions.Overloads(word.Value, CallForm.Function).Length > 0,
    };
}
