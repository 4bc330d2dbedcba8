using System.Text.Json;
using System.Text.Json.Serialization;
using MdxCompiler.AspNetCore.Http;
using MdxCompiler.Reports;

namespace MdxCompiler.AspNetCore.Messages;

/// <summary>A request of the batch protocol. It must have <c>mdx</c>; unknown keys are ignored.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Skip)]
internal sealed record QueryRequest(
    string? Mdx = null,
    JsonElement? Id = null,
    IReadOnlyDictionary<string, JsonElement>? Parameters = null,
    bool? Formatted = null)
{
    /// <summary>
    /// The id, once it is known that it can be written back: JSON can spell half a surrogate pair, which cannot.
    /// </summary>
    public JsonElement CheckedId()
    {
        try
        {
            return JsonSerializer.SerializeToElement(Id);
        }
        catch (JsonException)
        {
            throw HttpProblems.Invalid("its id is not valid Unicode.");
        }
    }
}

/// <summary>An answer of the batch protocol. Values run with axis 0 fastest.</summary>
internal sealed record QueryAnswer(
    JsonElement Id,
    string[][][] Axes,
    JsonElement[] Values,
    double Ms,
    string[]? Formatted = null,
    string[]? Warnings = null);

/// <summary>What to run: a query or a report.</summary>
internal record ResultRequest(
    string? Mdx = null, ReportDefinition? Report = null, IReadOnlyDictionary<string, JsonElement>? Parameters = null);

internal sealed record TableRequest : ResultRequest
{
    public Window Rows { get; init; } = new();

    public Window Columns { get; init; } = new();
}

internal sealed record Explanation(string Mdx, string Ir, string GeneratedCode);

internal static class QueryParameters
{
    /// <summary>Adds a caller's parameters to the host's, which a caller cannot override.</summary>
    public static QueryOptions With(this QueryOptions options, IReadOnlyDictionary<string, JsonElement>? parameters)
    {
        if (parameters is null)
        {
            return options;
        }

        Dictionary<string, object?> all = new(options.Parameters, StringComparer.OrdinalIgnoreCase);
        foreach ((string name, JsonElement value) in parameters)
        {
            all.TryAdd(name, ValueOf(name, value));
        }

        return options with { Parameters = all };
    }

    private static object? ValueOf(string name, JsonElement value)
    {
        try
        {
            return value.ValueKind switch
            {
                JsonValueKind.Number => value.GetDouble(),
                JsonValueKind.Array => value.EnumerateArray().Select(member => member.GetString() ?? "").ToArray(),
                _ => value.GetString(),
            };
        }
        catch (InvalidOperationException)
        {
            throw HttpProblems.Invalid(
                $"parameter '{name}' must be a number, a text, a list of members' names, or null.");
        }
    }
}
