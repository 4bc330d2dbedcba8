using System.Text.Json;

namespace MdxCompiler.Rendering;

/// <summary>One value of a sparkline; null is a gap.</summary>
internal readonly record struct SparklinePoint(string? Label, double? Value);

/// <summary>Reads the points of a sparkline from a cell.</summary>
internal static class SparklineSeries
{
    /// <summary>
    /// The points of a number, of a JSON array of numbers, or of what <c>SparklineData</c> gives; null for any other
    /// value.
    /// </summary>
    public static SparklinePoint[]? Read(CellValue value)
    {
        try
        {
            return value.Number is double number ? [new(null, double.IsFinite(number) ? number : null)]
                : value.Text is { } text ? Read(JsonElement.Parse(text))
                : null;
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException or ArgumentException)
        {
            // Not JSON, JSON of another shape, or text with half a surrogate pair.
            return null;
        }
    }

    private static SparklinePoint[]? Read(JsonElement json)
    {
        if (json.ValueKind != JsonValueKind.Object)
        {
            return [.. json.EnumerateArray().Select(value => new SparklinePoint(null, NumberOf(value)))];
        }

        string[] labels = json.TryGetProperty("labels", out JsonElement given)
            ? [.. given.EnumerateArray().Select(label => label.ToString())]
            : [];
        return json.TryGetProperty("values", out JsonElement values)
            ? [.. values.EnumerateArray()
                .Select((value, index) => new SparklinePoint(labels.ElementAtOrDefault(index), NumberOf(value)))]
            : null;
    }

    private static double? NumberOf(JsonElement value) =>
        value.ValueKind != JsonValueKind.Null && value.TryGetDouble(out double number) && double.IsFinite(number)
            ? number
            : null;
}
