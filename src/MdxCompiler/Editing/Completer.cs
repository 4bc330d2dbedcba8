using MdxCompiler.Binding;
using MdxCompiler.Syntax;

namespace MdxCompiler.Editing;

/// <summary>
/// Works out from the tokens before a site what kind of thing can stand there, and lists those that match what is
/// typed.
/// </summary>
internal sealed class Completer(CompletionSite site, Analysis analysis)
{
    public const int MaxItems = 200;

    private Token Previous => site.Before.LastOrDefault();

    /// <summary>
    /// How well a label matches, lowest best: as a whole, at its start, at the start of a later word, anywhere. Null if
    /// not at all.
    /// </summary>
    public static int? Rank(string label, string typed) =>
        label.IndexOf(typed, StringComparison.OrdinalIgnoreCase) switch
        {
            < 0 => null,
            0 => label.Length == typed.Length ? 0 : 1,
            int at when !char.IsLetterOrDigit(label[at - 1]) || char.IsUpper(label[at]) => 2,
            _ => 3,
        };

    public CompletionList Complete()
    {
        // A candidate's start is relative to the site's.
        CompletionItem[] items = [.. Candidates()
            .Where(item =>
                site.Kind != TokenKind.BracketedName || item.Kind is not (TokenClass.Keyword or TokenClass.Function))
            .Select(item => (Item: item, Rank: Rank(item.Label, site.Typed)))
            .Where(match => match.Rank is not null)
            .OrderBy(match => match.Rank)
            .Select(match =>
                match.Item with
                {
                    Start = site.Span.Start + match.Item.Start,
                    InsertText = site.Escape(match.Item.InsertText)
                })
            .DistinctBy(item => item.InsertText)
            .Take(MaxItems + 1)];
        return new CompletionList(
            site.Span.Start, site.Span.End, [.. items.Take(MaxItems)], isIncomplete: items.Length > MaxItems);
    }

    private static IEnumerable<CompletionItem> Words(IEnumerable<string> keywords) =>
        keywords.Select(keyword => new CompletionItem(keyword, TokenClass.Keyword, keyword));

    private static IEnumerable<CompletionItem> Functions(IEnumerable<FunctionDefinition> functions) => functions
        .DistinctBy(function => function.Name, StringComparer.OrdinalIgnoreCase)
        .Select(function =>
            new CompletionItem(function.Name, TokenClass.Function, function.Name)
            {
                Detail = function.Signature,
                Description = function.Description
            });

    // Conversions would let nearly everything follow a member; only those that keep the subject are worth offering.
    private static int? Distance(TypeKind receiver, TypeKind parameter) => (receiver, parameter) switch
    {
        _ when receiver == parameter || parameter == TypeKind.Any => 0,
        (TypeKind.Dimension, TypeKind.Hierarchy) or (TypeKind.Hierarchy, TypeKind.Dimension) => 0,
        (TypeKind.Dimension or TypeKind.Hierarchy, TypeKind.Member) or (TypeKind.Level, TypeKind.Hierarchy) or (TypeKind.Member, TypeKind.Tuple) => 1,
        _ => null,
    };

    private IEnumerable<CompletionItem> Candidates()
    {
        OpenCall? call = OpenCall.Innermost(site.Before, analysis.Functions) is { IsInnermost: true } open
            && (Previous.Is("(") || Previous.Is(","))
            ? open
            : null;
        bool followsOperand = SourceTokens.IsName(Previous)
            || SourceTokens.Closes(Previous)
            || Previous.Kind is TokenKind.Number or TokenKind.Text
            || Previous.Is("END") || Previous.Is("NULL");
        return site.Kind == TokenKind.Text ? PropertyNames(call)
            : site.FollowsDot ? AfterDot()
            : Previous.Is("AS") && OpenCall.IsInCast(site.Before) ? Words(Keywords.Types)
            : analysis.IsQuery && ClauseStart() is { } expected ? expected
            : followsOperand && !Previous.Is("EXISTING")
                ? Words(
                    Keywords.FollowingOperand.Concat(
                        analysis.IsQuery && !site.IsInQuotedFormula ? Keywords.StartingClause : []))
            : Operands(call);
    }

    private IEnumerable<CompletionItem>? ClauseStart() =>
        site.Before.Count == 0 ? Words(Keywords.StartingQuery)
        : Previous.Is("WITH") ? Words(Keywords.StartingDefinition)
        : Previous.Is("NON") ? Words(["EMPTY"])
        : Previous.Is("ON") ? Words(Keywords.Axes)
        : Previous.Is("FROM")
            ? analysis.Cubes.Select(cube => new CompletionItem(cube.Name, TokenClass.Cube, MdxName.Quote(cube.Name)))
        : null;

    private IEnumerable<CompletionItem> Operands(OpenCall? call)
    {
        Parameter[] parameters = [.. call?.Parameters ?? []];
        IEnumerable<CompletionItem> flags =
            Words(
                parameters.Where(parameter => parameter.Keywords is not null)
                    .SelectMany(parameter => parameter.KeywordNames()));
        if (parameters.Length > 0 && parameters.All(parameter => parameter.Keywords is not null))
        {
            return flags;
        }

        bool startsAxis = analysis.IsQuery
            && (Previous.Is("SELECT") || (Previous.Is(",") && site.Before.TakeLast(3).Any(token => token.Is("ON"))));
        return
        [
            .. flags,
            .. Words(startsAxis ? ["NON EMPTY"] : Previous.Is("IS") ? ["EMPTY", "NULL"] : []),
            .. analysis.Scope is { } scope ? new NameCompletions(site, scope).Roots() : [],
            .. Functions(
                analysis.Functions.All.Where(function => function.Form == CallForm.Function)
                    .OrderBy(function => function.Name, StringComparer.OrdinalIgnoreCase)),
            .. Words(Keywords.StartingOperand),
        ];
    }

    private IEnumerable<CompletionItem> AfterDot()
    {
        if (analysis.Scope is not { } scope)
        {
            return [];
        }

        ExpressionSyntax syntax = scope.Parse(OpenCall.ReceiverOf(site.Before, site.Before.Count - 1));
        BoundExpression receiver = scope.Binder.Bind(syntax);
        IEnumerable<CompletionItem> names = syntax is NameSyntax name && receiver is BoundConstant
            ? new NameCompletions(site, scope).Under(name, scope.Binder.Names.Resolve(name.Segments.AsSpan()))
            : [];
        IEnumerable<CompletionItem> functions = Functions(analysis.Functions.All
            .Where(function =>
                function.Form is CallForm.Property or CallForm.Method && Fits(function, receiver, scope.Binder))
            .OrderBy(function => Distance(receiver.Kind, function.Parameters[0].Kind))
            .ThenBy(function => function.Name, StringComparer.OrdinalIgnoreCase));

        // Members can be countless, and must not push the functions off the list.
        CompletionItem[] listed = [.. names];
        return listed.Length > MaxItems / 2 ? functions.Concat(listed) : listed.Concat(functions);
    }

    private static bool Fits(FunctionDefinition function, BoundExpression receiver, Binder binder) =>
        receiver.Kind != TypeKind.Error
        && Distance(receiver.Kind, function.Parameters[0].Kind) is not null
        && (function.Form == CallForm.Method
            || binder.Call(receiver.Syntax, function.Name, function.Form, receiver).Kind != TypeKind.Error);

    // A method of a member that takes a text first, as Properties and Get do, takes the name of a property.
    private IEnumerable<CompletionItem> PropertyNames(OpenCall? call)
    {
        if (call is not { Overloads: [{ Form: CallForm.Method }, ..], Arguments: [var receiver] }
            || !call.Parameters.Any(parameter => parameter.Kind == TypeKind.Text) || analysis.Scope is not { } scope
            || scope.Bind(receiver) is not { Kind: TypeKind.Member or TypeKind.Hierarchy or TypeKind.Dimension } owner)
        {
            return [];
        }

        return owner.Type.Hierarchies.Ordinals()
            .SelectMany(ordinal => scope.Binder.Schema.Hierarchies.ElementAtOrDefault(ordinal)?.Levels ?? [])
            .SelectMany(level =>
                level.PropertyNames.Select(property =>
                    new CompletionItem(property, TokenClass.Property, property) { Detail = level.Name }));
    }
}
