using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;

namespace MdxCompiler.Functions.Members;

/// <summary>
/// Reads names out of a text while a query runs. It takes names, tuples and lists of them, but no expressions.
/// </summary>
internal sealed class NameText
{
    private readonly TokenStream tokens;
    private readonly ExpressionParser parser;
    private readonly MemberDirectory members;

    public NameText(string text, MemberDirectory members, MdxLimits limits)
    {
        SourceText source = new(text);
        DiagnosticBag diagnostics = new();
        tokens = new TokenStream(source, Lexer.Tokenize(source, diagnostics), diagnostics);
        parser = new ExpressionParser(tokens, limits);
        this.members = members;
    }

    public static NameText Of(EvaluationContext context, string? text)
    {
        context.Spend(64 + (text?.Length ?? 0));
        return new NameText(
            text ?? throw new EvaluationException(Problems.NameIsEmpty), context.Members, context.Limits);
    }

    /// <summary>What the whole text names, or null.</summary>
    public object? Find() =>
        parser.ParseName() is var name && tokens.AtEnd && !tokens.Diagnostics.HasErrors
            ? new NameResolver(members).Resolve(name.Segments.AsSpan())
            : null;

    /// <summary>The hierarchies that a member can be of, given that its name starts with this text.</summary>
    public HierarchySet HierarchiesOfPrefix()
    {
        NameSegment first = parser.ParseSegment();
        return (tokens.Current.Is(".") ? new NameResolver(members).Resolve([first]) : null) switch
        {
            Dimension dimension => HierarchySet.Of(dimension.Hierarchies),
            Hierarchy hierarchy => HierarchySet.Of(hierarchy.Ordinal),
            _ => members.Schema.AllHierarchies,
        };
    }

    public Member ReadMember(HierarchySet hierarchies)
    {
        NameSyntax name = parser.ParseName();
        RequireEnd();
        return Resolve(name, hierarchies);
    }

    /// <summary>Tuples or members with commas between them; the braces around them all are optional.</summary>
    public TupleSet ReadSet(EvaluationContext context, ImmutableArray<HierarchySet> shape)
    {
        var set = new SetBuilder(context, shape.Length);
        bool hasBraces = tokens.Accept("{");
        for (bool more = !tokens.AtEnd && !tokens.Current.Is("}"); more; more = tokens.Accept(","))
        {
            set.Add(ReadTuple(shape));
            context.Spend(64);
        }

        ExpectIf(hasBraces, "}");
        RequireEnd();
        return set.ToSet();
    }

    public MemberTuple ReadSingleTuple(ImmutableArray<HierarchySet> shape)
    {
        Member[] tuple = ReadTuple(shape);
        RequireEnd();
        return new MemberTuple(new TupleSet(tuple).AsOneTuple());
    }

    private Member[] ReadTuple(ImmutableArray<HierarchySet> shape)
    {
        bool hasParentheses = tokens.Accept("(");
        var tuple = new Member[shape.Length];
        for (int position = 0; position < tuple.Length; position++)
        {
            ExpectIf(position > 0, ",");
            NameSyntax name = parser.ParseName();
            ThrowIfMalformed();
            tuple[position] = Resolve(name, shape[position]);
        }

        ExpectIf(hasParentheses, ")");
        return tuple;
    }

    private Member Resolve(NameSyntax name, HierarchySet hierarchies)
    {
        var resolver = new NameResolver(members);
        return resolver.Resolve(name.Segments.AsSpan()) switch
        {
            Member member when hierarchies.Contains(member.Hierarchy) => member,
            Member =>
                throw new EvaluationException(
                    Problems.MemberOfWrongHierarchy(
                        name.ToString(), members.Schema.Hierarchies[hierarchies.Ordinals().First()].UniqueName)),
            null =>
                throw new EvaluationException(
                    resolver.FaultOf(name.Segments)
                    ?? Problems.ElementNotFound("Member", name.ToString(), resolver.Hint(name.Segments))),
            _ =>
                throw new EvaluationException(
                    Problems.ElementNotFound(
                        "Member", name.ToString(), " That is the name of a level or a hierarchy.")),
        };
    }

    private void ExpectIf(bool isExpected, string symbol)
    {
        if (isExpected)
        {
            tokens.Expect(symbol);
        }
    }

    private void RequireEnd()
    {
        if (!tokens.AtEnd)
        {
            tokens.ReportUnexpected("nothing more; the text may hold only names");
        }

        ThrowIfMalformed();
    }

    private void ThrowIfMalformed()
    {
        if (tokens.Diagnostics.HasErrors)
        {
            throw new EvaluationException(
                Problems.MalformedNames(tokens.Source.Text, tokens.Diagnostics.Items[0].Message));
        }
    }
}
