using System.Text.Json.Serialization;
using MdxCompiler.Catalog;
using MdxCompiler.Editing;

namespace MdxCompiler.AspNetCore.Messages;

/// <summary>Text in an editor: a whole query, or a formula if it says where that belongs.</summary>
internal sealed record EditorRequest(string Text, int Position = 0, FormulaPlace? Formula = null);

internal sealed record FormulaPlace(
    string Cube, string? Dimension = null, string? Name = null, IReadOnlyList<MemberFormula?>? OtherMembers = null)
{
    public FormulaContext ToContext() => new(Cube)
    {
        Dimension = Dimension,
        Name = Name,
        OtherMembers = [.. (OtherMembers ?? []).OfType<MemberFormula>()],
    };
}

internal sealed record Completions(int Start, int End, IReadOnlyList<Completion> Items, bool IsIncomplete)
{
    public static Completions Of(CompletionList list) => new(
        list.Start,
        list.End,
        [.. list.Items.Select(item =>
            new Completion(item.Label, item.Kind, item.InsertText, item.Start, item.Detail, item.Description))],
        list.IsIncomplete);
}

internal sealed record Completion(
    string Label,
    [property: JsonConverter(typeof(JsonStringEnumConverter<TokenClass>))] TokenClass Kind,
    string InsertText,
    int Start,
    string? Detail = null,
    string? Description = null);

/// <summary>The call around a position; none outside a known function.</summary>
internal sealed record SignatureAnswer(SignatureHelp? Call = null);

internal sealed record TokenList(IReadOnlyList<Token> Tokens);

internal sealed record Token(
    int Start, int End, [property: JsonConverter(typeof(JsonStringEnumConverter<TokenClass>))] TokenClass Kind);
