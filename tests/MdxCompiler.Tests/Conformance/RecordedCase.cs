using System.Buffers;
using System.Text.Json;
using MdxCompiler.Rendering;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Conformance;

/// <summary>A query with the answer that Mondrian gave.</summary>
public sealed class RecordedCase(JsonElement recorded)
{
    public string Id => recorded.GetProperty("id").GetString();

    public string Mdx => recorded.GetProperty("mdx").GetString();

    public static IEnumerable<RecordedCase> Demo => In(Repository.PathOf("tests/MdxCompiler.Tests/Conformance/Cases"));

    public static IEnumerable<RecordedCase> FoodMart => In(Repository.PathOf("../shared/cases/foodmart"));

    /// <summary>The first way in which the engine's answer departs from the recorded one, or null.</summary>
    public string DifferenceOn(MdxEngine engine)
    {
        bool shouldFail = recorded.TryGetProperty("error", out JsonElement error);
        JsonElement answer;
        try
        {
            answer = ToJson(engine.Execute(Mdx));
        }
        catch (MdxException refusal)
        {
            return shouldFail || (Items(recorded, "values") is [_, ..] values && values.All(IsError)) ? null : $"failed: {refusal.Message}";
        }

        return shouldFail ? Items(answer, "values").Any(IsError) ? null : $"should fail with: {error}"
            : Compare(answer, "axes", JsonElement.DeepEquals) ?? Compare(answer, "values", SameValue)
                ?? Compare(answer, "formatted", (want, got) => want.ValueKind == JsonValueKind.Null || JsonElement.DeepEquals(want, got));
    }

    public override string ToString() => Id;

    private static IEnumerable<RecordedCase> In(string folder) =>
        (Directory.Exists(folder) ? Directory.GetFiles(folder, "*.jsonl") : []).Order(StringComparer.Ordinal).SelectMany(File.ReadLines).Select(line => new RecordedCase(JsonElement.Parse(line)));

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

    private string Compare(JsonElement answer, string name, Func<JsonElement, JsonElement, bool> same)
    {
        JsonElement[] got = Items(answer, name);
        JsonElement[] want = recorded.TryGetProperty(name, out _) ? Items(recorded, name) : got;
        return want.Length != got.Length
            ? $"{got.Length} {name}, should be {want.Length}"
            : want.Zip(got).Index().Where(pair => !same(pair.Item.First, pair.Item.Second)).Select(pair => $"{name}[{pair.Index}] is {pair.Item.Second}, should be {pair.Item.First}").FirstOrDefault();
    }
}
