using System.Security.Cryptography;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using MdxCompiler.Diagnostics;
using MdxCompiler.Reports;

namespace MdxCompiler.Catalog;

/// <summary>
/// The text of a store. Reading is strict, because whatever it passed over would be lost at the next save.
/// </summary>
internal static class CatalogFormat
{
    public const int CurrentVersion = 1;

    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
        AllowDuplicateProperties = false,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { OmitWhatGoesWithoutSaying } },
    };

    public static string Write(CatalogContent content) => $"{JsonSerializer.Serialize(content, Options)}\n";

    public static string VersionOf<T>(T definition) =>
        Convert.ToHexStringLower(
            SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(definition, Options)).AsSpan(0, 8));

    /// <exception cref="CatalogException">The text is damaged or of a later version.</exception>
    public static CatalogContent Read(string? text, string storeName)
    {
        try
        {
            return text is null ? new CatalogContent(CurrentVersion) : Parse(text.TrimStart('\uFEFF'), storeName);
        }
        catch (JsonException failure)
        {
            int line = (int)(failure.LineNumber + 1 ?? 0);
            throw new CatalogException(
                CatalogFailure.Store,
                [new Diagnostic(Problems.StoreIsDamaged(failure.Message), storeName, line)],
                failure);
        }
    }

    private static CatalogContent Parse(string text, string storeName)
    {
        int version = FormatVersionOf(text);
        if (version > CurrentVersion)
        {
            throw new CatalogException(
                CatalogFailure.Store, [new Diagnostic(Problems.StoreIsNewer(version, CurrentVersion), storeName)]);
        }

        CatalogContent content = JsonSerializer.Deserialize<CatalogContent>(text, Options)!;
        RequireDistinct("cubes", content.Cubes, cube => cube.Name);
        foreach (CubeContent cube in content.Cubes)
        {
            RequireDistinct($"members of cube '{cube.Name}'", cube.TemplateMembers.Concat(cube.Members), member =>
                member.UniqueName);
            RequireDistinct($"reports of cube '{cube.Name}'", cube.Reports, report => report.Name);
            foreach (ReportDefinition report in cube.Reports)
            {
                if (!report.IsComplete)
                {
                    throw new JsonException($"Report '{report.Name}' has a null in one of its lists.");
                }

                RequireDistinct($"members of report '{report.Name}'", report.Members, member => member.UniqueName);
            }
        }

        return content with
        {
            Cubes = [.. content.Cubes.Select(cube =>
                cube with { Reports = [.. cube.Reports.Select(report => report with { Cube = cube.Name })] })]
        };
    }

    // Read on its own first, since a later format need not fit today's types.
    private static int FormatVersionOf(string text)
    {
        using JsonDocument document = JsonDocument.Parse(text);
        return document.RootElement.ValueKind == JsonValueKind.Object
            && document.RootElement.TryGetProperty("version", out JsonElement version)
            && version.ValueKind == JsonValueKind.Number && version.TryGetInt32(out int number) && number > 0
            ? number
            : throw new JsonException("It does not state its format version.");
    }

    private static void RequireDistinct<T>(string what, IEnumerable<T?> items, Func<T, string> nameOf)
    {
        HashSet<string> names = new(StringComparer.OrdinalIgnoreCase);
        foreach (T? item in items)
        {
            if (item is null || !names.Add(nameOf(item)))
            {
                throw new JsonException(
                    item is null
                        ? $"There is a null among the {what}."
                        : $"'{nameOf(item)}' occurs twice among the {what}.");
            }
        }
    }

    private static void OmitWhatGoesWithoutSaying(JsonTypeInfo type)
    {
        foreach (JsonPropertyInfo property in type.Properties)
        {
            bool isImplied = type.Type == typeof(ReportDefinition) && property.Name == "cube";
            property.ShouldSerialize =
                (_, value) => !isImplied && value is not (null or false or IReadOnlyCollection<object> { Count: 0 });
        }
    }
}
