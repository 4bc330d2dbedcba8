using MdxCompiler.Diagnostics;
using MdxCompiler.Syntax;

namespace MdxCompiler.Tests.Syntax;

/// <summary>Parses without a cube, and shows trees with every node in brackets.</summary>
internal static class Parsing
{
    public static (ExpressionSyntax Tree, IReadOnlyList<Diagnostic> Errors) Expression(string text)
    {
        var diagnostics = new DiagnosticBag();
        return (ExpressionParser.Parse(new SourceText(text), new MdxLimits(), diagnostics), diagnostics.Items);
    }

    public static (QuerySyntax Tree, IReadOnlyList<Diagnostic> Errors) Query(string text)
    {
        var diagnostics = new DiagnosticBag();
        return (QueryParser.Parse(new SourceText(text), new MdxLimits(), diagnostics), diagnostics.Items);
    }

    public static string Shape(ExpressionSyntax syntax) => syntax switch
    {
        CallSyntax call => $"<{call.Name} {string.Join(' ', call.Arguments.Select(Shape))}>",
        AliasSyntax alias => $"<AS {Shape(alias.Set)} {alias.Name.Text}>",
        NameSyntax name => string.Join('.', name.Segments.Select(segment => (segment.Kind == SegmentKind.Key ? "&" : "") + string.Join('&', segment.Parts))),
        LiteralSyntax { Value: string text } => $"'{text}'",
        LiteralSyntax literal => FormattableString.Invariant($"{literal.Value ?? "NULL"}"),
        OmittedSyntax => "_",
        _ => "?",
    };
}
