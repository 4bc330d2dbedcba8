using System.Diagnostics;
using System.Globalization;

namespace MdxCompiler.Syntax;

/// <summary>
/// Writes a tree back as MDX. Parentheses are nodes of the tree, so parsing the output gives the same tree.
/// </summary>
internal static class SyntaxPrinter
{
    public static string Print(QuerySyntax query)
    {
        string with = query.Definitions.IsEmpty ? "" : $"WITH {string.Join(' ', query.Definitions.Select(Print))} ";
        string where = query.Slicer is null ? "" : $" WHERE {query.Slicer}";
        string axes = string.Join(", ", query.Axes.Select(Print));
        return $"{with}SELECT {axes} FROM {Print(query.Cube)}{where}{Print("CELL", query.CellProperties)}";
    }

    public static string Print(ExpressionSyntax expression) => expression switch
    {
        NameSyntax name => Print(name.Segments),
        LiteralSyntax { Value: null } => "NULL",
        LiteralSyntax { Value: string text } => $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
        LiteralSyntax { Value: double number } literal => Print(number, literal.IsInteger),
        AliasSyntax alias => $"{alias.Set} AS {Print(alias.Name)}",
        CallSyntax { Form: CallForm.Prefix, Arguments: [CallSyntax { Arguments: [var left, var right] } negated] } call
            when call.NameSpan.Start > call.Span.Start =>
            $"{left} {call.Name} {negated.Name} {right}",
        CallSyntax call => Print(NameOf(call), call.Form, [.. call.Arguments.Select(Print)]),
        _ => "",
    };

    public static string Print(IEnumerable<NameSegment> segments) => string.Join('.', segments.Select(Print));

    /// <summary>Lays out a call whose arguments are text already; signatures in messages use this too.</summary>
    public static string Print(string name, CallForm form, string[] arguments) => form switch
    {
        CallForm.Function => $"{name}({string.Join(", ", arguments)})",
        CallForm.Property => $"{arguments[0]}.{name}",
        CallForm.Method => $"{arguments[0]}.{name}({string.Join(", ", arguments[1..])})",
        CallForm.Infix => $"{arguments[0]} {name} {arguments[1]}",
        CallForm.Prefix => $"{name} {arguments[0]}",
        CallForm.Postfix => $"{arguments[0]} {name}",
        CallForm.Braces => $"{{{string.Join(", ", arguments)}}}",
        CallForm.Parentheses => $"({string.Join(", ", arguments)})",
        CallForm.SearchedCase => $"CASE{PrintArms(arguments)} END",
        CallForm.SimpleCase => $"CASE {arguments[0]}{PrintArms(arguments[1..])} END",
        CallForm.Cast => $"CAST({arguments[0]} AS {arguments[1]})",
        _ => throw new UnreachableException(),
    };

    private static string NameOf(CallSyntax call) =>
        call.Form is CallForm.Function or CallForm.Property or CallForm.Method
            && (!Lexer.IsWord(call.Name) || ExpressionParser.IsReserved(call.Name))
            ? MdxName.Quote(call.Name)
            : call.Name;

    private static string PrintArms(string[] parts) =>
        string.Concat(
            parts.Chunk(2).Select(arm => arm.Length == 2 ? $" WHEN {arm[0]} THEN {arm[1]}" : $" ELSE {arm[0]}"));

    private static string Print(double number, bool isInteger)
    {
        string text = number.ToString(isInteger ? "F0" : "R", CultureInfo.InvariantCulture);
        return !double.IsFinite(number) ? "1e999" : !isInteger && text.All(char.IsAsciiDigit) ? $"{text}.0" : text;
    }

    private static string Print(NameSegment segment) => segment.Kind switch
    {
        SegmentKind.Bare => segment.Text,
        SegmentKind.Bracketed => MdxName.Quote(segment.Text),
        _ => string.Concat(segment.Parts.Select(part => $"&{MdxName.Quote(part)}")),
    };

    private static string Print(DefinitionSyntax definition) =>
        $"{(definition.IsSet ? "SET" : "MEMBER")} {definition.Name} AS {definition.Formula}"
        + string.Concat(definition.Properties.Select(property => $", {Print(property.Name)} = {property.Value}"));

    private static string Print(AxisSyntax axis) =>
        $"{(axis.NonEmpty ? "NON EMPTY " : "")}{axis.Set}{Print("DIMENSION", axis.Properties)} ON {axis.Ordinal}";

    private static string Print(string prefix, ImmutableArray<NameSyntax> properties) =>
        properties.IsEmpty ? "" : $" {prefix} PROPERTIES {string.Join(", ", properties)}";
}
