using MdxCompiler.Binding;
using MdxCompiler.Catalog;
using MdxCompiler.Diagnostics;
using MdxCompiler.Editing;
using MdxCompiler.Model;
using MdxCompiler.Syntax;

namespace MdxCompiler.Reports;

/// <summary>
/// Finds where texts name one calculated member, however they spell it. It binds them, so it must run on a deep stack.
/// </summary>
internal sealed class MentionFinder(MdxEngine engine, CubeScope scope, MemberFormula target)
{
    private readonly Hierarchy? hierarchy = NameRules.FindHierarchy(scope.Cube.Schema, target.Dimension);
    private BindingSession? session;

    public bool IsIn(string text) => Find(text, target).Count > 0;

    /// <summary>
    /// The text with the member's new name in every mention. Comments, layout and other strings stay as they are.
    /// </summary>
    public string Rewrite(string text, MemberFormula renamed) => Apply(text, Find(text, renamed));

    public MemberFormula[] Rewrite(IEnumerable<MemberFormula> members, MemberFormula renamed) =>
        [.. members.Select(member => member with { Formula = Rewrite(member.Formula, renamed) })];

    public ReportDefinition Rewrite(ReportDefinition report, MemberFormula renamed) =>
        report.WithSelections(selection => selection.WithTexts(text => Rewrite(text, renamed))) with
        {
            Members = Rewrite(report.Members, renamed)
        };

    private static string Apply(string text, IEnumerable<Respelling> changes) =>
        changes.OrderByDescending(change => change.Span.Start)
            .Aggregate(text, (rest, change) =>
                string.Concat(rest.AsSpan(0, change.Span.Start), change.Text, rest.AsSpan(change.Span.End)));

    // These are the characters that quoting doubles.
    private static string WithoutQuotes(string text) => string.Concat(text.Split(']', '\'', '"'));

    private bool ReadsMemberNames(CallSyntax call) =>
        engine.Compiler.Functions.Named(call.Name).Any(function => function.Has(FunctionTraits.ReadsMemberNames));

    private IEnumerable<LiteralSyntax> NameTextsIn(ExpressionSyntax root)
    {
        for (Stack<ExpressionSyntax> pending = new([root]); pending.TryPop(out ExpressionSyntax? syntax);)
        {
            if (syntax is CallSyntax { Arguments: [LiteralSyntax { Value: string } literal, ..] } call
                && ReadsMemberNames(call))
            {
                yield return literal;
            }

            foreach (ExpressionSyntax child in syntax.Children)
            {
                pending.Push(child);
            }
        }
    }

    private List<Respelling> Find(string text, MemberFormula renamed)
    {
        if (!WithoutQuotes(text).Contains(WithoutQuotes(target.Name), StringComparison.OrdinalIgnoreCase))
        {
            return [];
        }

        session ??= MemberLayer.NewSession(engine, scope);
        SourceText source = new(text);
        int start = session.References.Count;
        List<Respelling> found = [];
        try
        {
            ExpressionSyntax syntax = ExpressionParser.Parse(source, session.Budget.Limits, new DiagnosticBag());
            session.SavedBinder(source).Bind(syntax);
            found.AddRange(
                NameTextsIn(syntax).SelectMany(literal =>
                    FindInLiteral(literal, quote: $"{text[literal.Span.Start]}", renamed)));
        }
        catch (MdxLimitException)
        {
            // Such a text is marked invalid already; the names found so far are all that can be known of it.
        }

        IEnumerable<NameReference> mentions =
            session.References.Skip(start)
                .Where(reference => ReferenceEquals(reference.Source, source) && IsTarget(reference.Target));
        return [.. found, .. mentions.Select(mention => Respell(mention.Segments, renamed)).Distinct()];
    }

    // In braces, a name, a tuple and a bare list of either are all one expression.
    private IEnumerable<Respelling> FindInLiteral(LiteralSyntax literal, string quote, MemberFormula renamed)
    {
        string set = $"{{{literal.Value}}}";
        return Find(set, renamed) is { Count: > 0 } inner
            ? [new Respelling(
                literal.Span,
                quote + Apply(set, inner)[1..^1].Replace(quote, quote + quote, StringComparison.Ordinal) + quote)]
            : [];
    }

    private bool IsTarget(object? named) =>
        named is Member { IsCalculated: true } member && member.Hierarchy == hierarchy?.Ordinal
            && scope.Definitions.TryGetValue(member, out MemberDefinition? definition)
            && definition.Name.Equals(target.Name, StringComparison.OrdinalIgnoreCase)
            && definition.Formula == target.Formula;

    // A lone [Name] gets its dimension, since the new name alone might stand for something else.
    private Respelling Respell(ImmutableArray<NameSegment> mention, MemberFormula renamed) =>
        mention.Length == 2 && renamed.Dimension.Equals(target.Dimension, StringComparison.OrdinalIgnoreCase)
            ? new Respelling(mention[1].Span, MdxName.Quote(renamed.Name))
            : new Respelling(mention[0].Span.Through(mention[^1].Span), renamed.UniqueName);

    private readonly record struct Respelling(TextSpan Span, string Text);
}
