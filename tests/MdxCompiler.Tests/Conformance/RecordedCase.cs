using System.Buffers;
using System.Text.Json;
using MdxCompiler.Rendering;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Conformance;

/// <summary>A query with the answer that Mondrian gave.</summary>
public sealed class RecordedCase(JsonElement recorded)
{
    private const string EndlessRecursion = "MDX3005";

    public string Id => recorded.GetProperty("id").GetString();

    public string Mdx => recorded.GetProperty("mdx").GetString();

    public bool IsRefusal => recorded.TryGetProperty("error", out _);

    public static IEnumerable<RecordedCase> Demo => In(Repository.PathOf("tests/MdxCompiler.Tests/Conformance/Cases"));

    public static IEnumerable<RecordedCase> FoodMart => In(Repository.PathOf("../shared/cases/foodmart"));

    /// <summary>The first way in which the engine's answer departs from the recorded one, or null.</summary>
    public string DifferenceOn(MdxEngine engine)
    {
        bool shouldFail = recorded.TryGetProperty("error", out JsonElement error);
        CellSet cells;
        try
        {
            cells = engine.Execute(Mdx);
        }
        catch (MdxException refusal)
        {
            bool isExpected = shouldFail || (Items(recorded, "values") is [_, ..] values && values.All(IsError));
            return isExpected && refusal.Diagnostics.All(BlamesQuery) ? null : $"failed: {refusal.Message}";
        }

        if (cells.Values().OfType<Diagnostic>().FirstOrDefault(failure => !BlamesQuery(failure)) is { } ours)
        {
            return $"a cell failed: {ours}";
        }

        JsonElement answer = ToJson(cells);
        return shouldFail ? Items(answer, "values").Any(IsError) ? null : $"should fail with: {error}"
            : Compare(answer, "axes", JsonElement.DeepEquals) ?? Compare(answer, "values", SameValue)
                ?? Compare(answer, "formatted", (want, got) => want.ValueKind == JsonValueKind.Null || JsonElement.DeepEquals(want, got));
    }

    public override string ToString() => Id;

    /// <exception cref="IOException">The folder is missing or has no cases.</exception>
    internal static RecordedCase[] In(string folder)
    {
        IEnumerable<string> files = Directory.GetFiles(folder, "*.jsonl").Order(StringComparer.Ordinal);
        RecordedCase[] cases = [.. files.SelectMany(File.ReadLines).Select(line => new RecordedCase(JsonElement.Parse(line)))];
        return cases.Length > 0 ? cases : throw new FileNotFoundException($"There are no cases in {folder}.");
    }

    private static JsonElement[] Items(JsonElement answer, string name) => [.. answer.GetProperty(name).EnumerateArray()];

    private static bool IsError(JsonElement value) => value.ValueKind == JsonValueKind.Object;

    private static bool SameValue(JsonElement want, JsonElement got) =>
        IsError(want) ? IsError(got)
        : want.ValueKind == JsonValueKind.Number && got.ValueKind == JsonValueKind.Number ? Math.Abs(want.GetDouble() - got.GetDouble()) <= Math.Max(1e-8, Math.Abs(want.GetDouble()) * 1e-9)
        : JsonElement.DeepEquals(want, got);

    private static JsonElement ToJson(CellSet cells)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            JsonResults.WriteProperties(json, cells);
            json.WriteEndObject();
        }

        return JsonElement.Parse(buffer.WrittenSpan);
    }

    // Only an error of syntax, binding or evaluation stands for Mondrian's; a limit or a failed source does not.
    // A bug of ours is no MdxException, and so fails the test by itself.
    private bool BlamesQuery(Diagnostic error) => error.Code == EndlessRecursion
        ? recorded.GetRawText().Contains("Infinite loop", StringComparison.Ordinal)
        : error.Code[3] is '1' or '2' or '3';

    private string Compare(JsonElement answer, string name, Func<JsonElement, JsonElement, bool> same)
    {
        JsonElement[] got = Items(answer, name);
        JsonElement[] want = recorded.TryGetProperty(name, out _) ? Items(recorded, name) : got;
        return want.Length != got.Length
            ? $"{got.Length} {name}, should be {want.Length}"
            : want.Zip(got).Index().Where(pair => !same(pair.Item.First, pair.Item.Second)).Select(pair => $"{name}[{pair.Index}] is {pair.Item.Second}, should be {pair.Item.First}").FirstOrDefault();
    }
}
