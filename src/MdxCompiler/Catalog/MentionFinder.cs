using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Syntax;

namespace MdxCompiler.Catalog;

/// <summary>Finds where texts name one calculated member, however they spell it. It binds them, so it must run on a deep stack.</summary>
internal sealed class MentionFinder(MdxEngine engine, CubeScope scope, CatalogMember target)
{
    private BindingSession? session;

    public bool IsIn(string text) => Find(text).Count > 0;

    /// <summary>The text with the member's new name in every mention. Comments, strings and layout stay as they are.</summary>
    public string Rewrite(string text, MemberFormula renamed)
    {
        bool changesDimension = !renamed.Dimension.Equals(target.Key.Dimension, StringComparison.OrdinalIgnoreCase);
        foreach (ImmutableArray<NameSegment> mention in Find(text).OrderByDescending(segments => segments[0].Span.Start))
        {
            // A lone [Name] gets its dimension, since the new name alone might stand for something else.
            bool isRespelled = changesDimension || mention.Length != 2;
            int start = isRespelled ? mention[0].Span.Start : mention[^1].Span.Start;
            text = string.Concat(text.AsSpan(0, start), isRespelled ? renamed.UniqueName : MdxName.Quote(renamed.Name), text.AsSpan(mention[^1].Span.End));
        }

        return text;
    }

    private List<ImmutableArray<NameSegment>> Find(string text)
    {
        if (!text.Replace("]]", "]", StringComparison.Ordinal).Contains(target.Key.Name, StringComparison.OrdinalIgnoreCase))
        {
            return [];
        }

        session ??= MemberLayer.NewSession(engine, scope);
        (SourceText source, int start) = (new(text), session.References.Count);
        try
        {
            session.SavedBinder(source).Bind(ExpressionParser.Parse(source, session.Budget.Limits, new DiagnosticBag()));
        }
        catch (MdxLimitException)
        {
            // Such a text is marked invalid already; the names found so far are all that can be known of it.
        }

        return [.. session.References.Skip(start).Where(IsMention).Select(reference => reference.Segments).DistinctBy(segments => segments[0].Span.Start)];

        bool IsMention(NameReference reference) => ReferenceEquals(reference.Source, source) && reference.Target is Member { IsCalculated: true } member
            && scope.Members.UniqueNameOf(member).Equals(target.UniqueName, StringComparison.OrdinalIgnoreCase)
            && scope.Definitions[member].Formula == target.Definition.Formula;
    }
}
