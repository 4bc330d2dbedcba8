using System.Text.Json;
using System.Text.Json.Serialization;

namespace MdxCompiler.AspNetCore.Messages;

/// <summary>The body of every refusal: the text that the batch protocol gives, and the same in parts.</summary>
internal sealed record Refusal(string Error, IReadOnlyList<Finding> Diagnostics)
{
    [JsonPropertyOrder(-1)]
    public JsonElement? Id { get; init; }
}

/// <summary>A <see cref="Diagnostic"/> on the wire.</summary>
internal sealed record Finding(
    string Code,
    [property: JsonConverter(typeof(JsonStringEnumConverter<DiagnosticSeverity>))] DiagnosticSeverity Severity,
    string Message,
    string? Origin = null,
    int Line = 0,
    int Column = 0,
    int Start = 0,
    int Length = 0)
{
    public static Finding[] Of(IEnumerable<Diagnostic> diagnostics) =>
        [.. diagnostics.Select(found =>
            new Finding(
                found.Code,
                found.Severity,
                found.Message,
                found.Origin,
                found.Line,
                found.Column,
                found.Start,
                found.Length))];
}

internal sealed record Findings(IReadOnlyList<Finding> Diagnostics);
