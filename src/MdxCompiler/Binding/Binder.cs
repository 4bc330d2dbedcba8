using System.Runtime.CompilerServices;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Syntax;

namespace MdxCompiler.Binding;

/// <summary>
/// Binds the expressions of one text in one scope of names. It reports mistakes and always returns a tree.
/// </summary>
internal sealed class Binder(
    BindingSession session,
    SourceText source,
    MemberDirectory visibleMembers,
    ImmutableDictionary<string, SetSymbol> sets)
{
    public BindingSession Session => session;

    public SourceText Source => source;

    public CubeSchema Schema => visibleMembers.Schema;

    public Conversions Conversions => session.Conversions;

    public NameResolver Names { get; } = new(visibleMembers);

    public ImmutableDictionary<string, SetSymbol> Sets => sets;

    public static BoundConstant Constant(ExpressionSyntax syntax, object target) => new(syntax, target switch
    {
        Member member => MdxType.Of(TypeKind.Member, HierarchySet.Of(member.Hierarchy)),
        Level level => MdxType.Of(TypeKind.Level, level.Hierarchy),
        Hierarchy hierarchy => MdxType.Of(TypeKind.Hierarchy, hierarchy),
        Dimension dimension => MdxType.Of(TypeKind.Dimension, HierarchySet.Of(dimension.Hierarchies)),
        string => TypeKind.Text,
        bool => TypeKind.Logical,
        _ => TypeKind.Number,
    }, target);

    public Binder For(SourceText other) => new(session, other, visibleMembers, sets);

    public Hierarchy? HierarchyOf(HierarchySet candidates) =>
        candidates.Single is int ordinal ? Schema.Hierarchies[ordinal] : null;

    public BoundError Error(Problem problem, ExpressionSyntax syntax, TextSpan? span = null)
    {
        session.Diagnostics.Report(problem, source, span ?? syntax.Span);
        return new BoundError(syntax);
    }

    public void Warn(Problem warning, TextSpan span) => session.Diagnostics.Report(warning, source, span);

    /// <param name="syntax">The expression.</param>
    /// <param name="prefersSet">
    /// Whether a set can stand here, which makes <c>a * b</c> of two members a cross join.
    /// </param>
    public BoundExpression Bind(ExpressionSyntax syntax, bool prefersSet = false)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        session.Budget.Check();
        return syntax switch
        {
            LiteralSyntax { Value: null } => new BoundConstant(syntax, TypeKind.Null, null),
            LiteralSyntax { Value: double number } literal =>
                new BoundConstant(syntax, literal.IsInteger ? TypeKind.Integer : TypeKind.Number, new Number(number)),
            LiteralSyntax literal => Constant(syntax, literal.Value),
            OmittedSyntax => new BoundOmitted(syntax),
            NameSyntax name => BindName(name),
            AliasSyntax alias =>
                BindSet(
                    alias,
                    sets.GetValueOrDefault(alias.Name.Text) is { } known && known.Definition().Syntax == alias.Set
                        ? known
                        : Declare(alias)),
            CallSyntax call when CallAdvice.ForListOfValues(call) is { } problem => Error(problem, call, call.NameSpan),
            CallSyntax call => WithAliases(call.Arguments).BindCall(call, prefersSet),
            _ => new BoundError(syntax),
        };
    }

    /// <summary>Converts implicitly, or reports that the operand is of the wrong type.</summary>
    public BoundExpression Convert(BoundExpression operand, TypeKind to)
    {
        if (Conversions.Cost(operand, to) is not null)
        {
            return Conversions.Convert(operand, to);
        }

        string hint = CallAdvice.ForConversion(operand, to);
        return Error(Problems.WrongType(MdxType.NameOf(to), operand.Type.ToString(), hint), operand.Syntax);
    }

    public BoundExpression Scalar(BoundExpression operand) =>
        Conversions.ToScalar(operand) ?? Error(Problems.WrongType("a value", operand.Type.ToString()), operand.Syntax);

    /// <summary>Binds a call that another function stands for.</summary>
    public BoundExpression Call(
        ExpressionSyntax syntax, string name, CallForm form, params ImmutableArray<BoundExpression> arguments) =>
        new OverloadResolver(this).Resolve(syntax, name, form, arguments, prefersSet: false);

    /// <summary>
    /// The type of the parts' tuples side by side, or null after reporting a hierarchy that would occur twice.
    /// </summary>
    public MdxType? Concatenate(TypeKind kind, IEnumerable<BoundExpression> parts)
    {
        List<HierarchySet> shape = [];
        foreach (BoundExpression part in parts)
        {
            if (part.Type.Shape.Where(shape.Contains)
                .Select(HierarchyOf)
                .FirstOrDefault(hierarchy => hierarchy is not null) is { } repeated)
            {
                string hint = kind == TypeKind.Tuple ? " A list of members is a set, in braces: {a, b}." : "";
                Error(Problems.RepeatedHierarchy(repeated.UniqueName, hint), part.Syntax);
                return null;
            }

            shape.AddRange(part.Type.Shape);
        }

        return new MdxType(kind, [.. shape]);
    }

    /// <summary>
    /// The type that covers all the parts' tuples, or null after reporting that they are of different hierarchies.
    /// </summary>
    public MdxType? Unify(TypeKind kind, string function, IEnumerable<BoundExpression> parts)
    {
        ImmutableArray<HierarchySet> shape = [];
        foreach (BoundExpression part in parts)
        {
            if (MdxType.Unify(shape, part.Type.Shape) is not { } unified)
            {
                Error(Problems.MixedHierarchies(function), part.Syntax);
                return null;
            }

            shape = unified;
        }

        return new MdxType(kind, shape);
    }

    /// <summary>A binder that also knows the aliases among these sibling expressions.</summary>
    public Binder WithAliases(IEnumerable<ExpressionSyntax> siblings)
    {
        ImmutableDictionary<string, SetSymbol> widened = sets;
        foreach (ExpressionSyntax sibling in siblings)
        {
            if (WithoutParentheses(sibling) is AliasSyntax alias
                && widened.GetValueOrDefault(alias.Name.Text)?.Definition().Syntax != alias.Set)
            {
                widened = widened.SetItem(alias.Name.Text, Declare(alias));
            }
        }

        return widened == sets ? this : new Binder(session, source, visibleMembers, widened);
    }

    private static ExpressionSyntax WithoutParentheses(ExpressionSyntax syntax) =>
        syntax is CallSyntax { Form: CallForm.Parentheses, Arguments: [var inner] }
            ? WithoutParentheses(inner)
            : syntax;

    private SetSymbol Declare(AliasSyntax alias) => new(alias.Name.Text, () => (alias.Set, this));

    private BoundExpression BindSet(ExpressionSyntax syntax, SetSymbol set) => session.Bind(set) switch
    {
        null => Error(Problems.CircularSet(MdxName.Quote(set.Name)), syntax),
        { Kind: TypeKind.Error } => new BoundError(syntax),
        var body => new BoundNamedSet(syntax, body.Type, set),
    };

    private BoundExpression BindName(NameSyntax name)
    {
        ImmutableArray<NameSegment> segments = name.Segments;
        int length = 1;
        while (length < segments.Length
            && !session.Functions.IsProperty(segments[length])
            && !EndsInBracketedProperty(segments.AsSpan(0, length + 1)))
        {
            length++;
        }

        BoundExpression bound = BindObject(length == segments.Length ? name : new NameSyntax(segments[..length]));
        for (; length < segments.Length; length++)
        {
            session.Budget.Check();
            bound = Call(new NameSyntax(segments[..(length + 1)]), segments[length].Text, CallForm.Property, bound);
        }

        return bound;
    }

    // [Time].[DefaultMember], unless a member has that name. Brackets make no other kind of property, or a missing
    // member named Parent or Count would pass for one.
    private bool EndsInBracketedProperty(ReadOnlySpan<NameSegment> segments) =>
        segments[^1].Kind == SegmentKind.Bracketed
        && Array.Exists(session.Functions.Named(segments[^1].Text), IsMemberOfHierarchy)
        && Names.Resolve(segments) is null
        && Names.Resolve(segments[..^1]) is Dimension or Hierarchy;

    private static bool IsMemberOfHierarchy(FunctionDefinition function) =>
        function is { Form: CallForm.Property, Result: TypeKind.Member }
        && function.Parameters is [{ Kind: TypeKind.Hierarchy or TypeKind.Dimension }];

    private BoundExpression BindObject(NameSyntax name)
    {
        // An empty segment is a hole that the parser has reported.
        if (name.Segments.Any(segment => segment.Text.Length == 0 && segment.Span.Length != 2))
        {
            return new BoundError(name);
        }

        object? target = (name.Segments is [var only] ? sets.GetValueOrDefault(only.Text) : null)
            ?? Names.Resolve(name.Segments.AsSpan());
        if (target is null)
        {
            if (bool.TryParse(name.Word, out bool truth))
            {
                return Constant(name, truth);
            }

            IEnumerable<string> properties = session.Functions.All.Where(function => function.Form == CallForm.Property)
                .Select(function => function.Name);
            (Problem problem, TextSpan span) = Names.NotFound(name.Segments, sets.Keys, properties);
            problem = problem with { Message = problem.Message + CallAdvice.ForWord(name, source, session.Functions) };
            return Error(problem, name, span);
        }

        session.References.Add(new NameReference(source, name.Segments, target));
        if (target is Member member)
        {
            session.Reach(member);
        }

        return target is SetSymbol set ? BindSet(name, set) : Constant(name, target);
    }

    private BoundExpression BindCall(CallSyntax call, bool prefersSet)
    {
        FunctionDefinition[] overloads = session.Functions.Overloads(call.Name, call.Form);
        var arguments = ImmutableArray.CreateBuilder<BoundExpression>(call.Arguments.Length);
        foreach (ExpressionSyntax argument in call.Arguments)
        {
            List<Parameter> parameters = [];
            foreach (FunctionDefinition overload in overloads)
            {
                if (overload.ParameterAt(arguments.Count) is { } parameter)
                {
                    parameters.Add(parameter);
                }
            }

            arguments.Add(argument is NameSyntax { Word: { } word } && IsKeyword(word, parameters)
                ? new BoundConstant(argument, TypeKind.Symbol, word)
                : Bind(argument, ArgumentPrefersSet(call.Form, parameters, prefersSet)));
        }

        return new OverloadResolver(this).Resolve(call, call.Name, call.Form, arguments.MoveToImmutable(), prefersSet);
    }

    // Where the call's type follows its argument's, as that of IIf or * does, the argument stands where the call does.
    private static bool ArgumentPrefersSet(CallForm form, List<Parameter> parameters, bool callPrefersSet)
    {
        bool followsCall = parameters.Exists(parameter => parameter.Kind == TypeKind.Any)
            || (form == CallForm.Infix && parameters.Exists(parameter => parameter.Kind == TypeKind.Number));
        return form == CallForm.Braces
            || (followsCall ? callPrefersSet : parameters.Exists(parameter => parameter.Kind == TypeKind.Set));
    }

    // An unknown word where only keywords fit is a wrong keyword, which gets a better message than an unknown name.
    private static bool IsKeyword(string word, List<Parameter> parameters) =>
        parameters.Exists(parameter => parameter.Keywords is not null && parameter.MatchKeyword(word) is not null)
        || (parameters.Count > 0 && parameters.TrueForAll(parameter => parameter.Keywords is not null));
}
