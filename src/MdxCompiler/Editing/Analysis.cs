using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Linting;
using MdxCompiler.Model;
using MdxCompiler.Syntax;

namespace MdxCompiler.Editing;

/// <summary>
/// What the parser and binder make of a text. <paramref name="Scope"/> is null where there is no cube or the text is
/// over a limit.
/// </summary>
internal sealed record Analysis(
    bool IsQuery,
    ImmutableArray<Cube> Cubes,
    FunctionTable Functions,
    IReadOnlyList<Diagnostic> Errors,
    EditedScope? Scope);

/// <summary>A text as bound against its cube.</summary>
/// <param name="Binder">Sees every member, named set and alias of the text.</param>
/// <param name="Query">The text; for a formula, a query without axes.</param>
/// <param name="Edited">The member whose formula the text is; null for a query.</param>
internal sealed record EditedScope(Binder Binder, BoundQuery Query, Member? Edited = null)
{
    /// <summary>The names in the text that were resolved.</summary>
    public ImmutableArray<NameReference> References { get; } =
        [.. Binder.Session.References.Where(reference => ReferenceEquals(reference.Source, Binder.Source))];

    /// <summary>
    /// Parses some tokens of the text as an expression of their own, which mistakes elsewhere cannot spoil.
    /// </summary>
    public ExpressionSyntax Parse(IEnumerable<Token> tokens)
    {
        List<Token> piece = [.. tokens];
        int end = piece.Count == 0 ? 0 : piece[^1].Span.End;
        piece.Add(new Token(TokenKind.End, "", new TextSpan(end, end)));
        var stream = new TokenStream(Binder.Source, piece, new DiagnosticBag());
        return new ExpressionParser(stream, Binder.Session.Budget.Limits).ParseToEnd();
    }

    public BoundExpression Bind(IEnumerable<Token> tokens) => Binder.Bind(Parse(tokens));

    /// <summary>The warnings of a text without errors. The saved members that it uses answer for their own.</summary>
    public IEnumerable<Diagnostic> Warnings()
    {
        if (Edited is Member member)
        {
            // A report leaves out empty rows unless it is told not to.
            new EmptyRows(Query.Session, HierarchySet.None).Check(member);
        }

        Query.Session.Diagnostics.AddAll(Query.Session.Remarks);
        return Linter.Check(Query).Where(warning => warning.Origin is null);
    }
}
