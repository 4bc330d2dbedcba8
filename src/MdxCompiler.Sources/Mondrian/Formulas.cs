using MdxCompiler.Model;

namespace MdxCompiler.Sources.Mondrian;

/// <summary>Reads a schema's calculated members, named sets and parameters.</summary>
internal static class Formulas
{
    // The annotations that reports and the catalog act on, which they read from the comments of a formula.
    private static readonly string[] ReportOptions =
    [
        "group", "total", "disable_drill", "disable_drill_into", "disable_drill_across", "disable_drill_through",
        "drill_through_non_empty",
    ];

    public static MemberDefinition MemberOf(SchemaElement member) =>
        new(ParentOf(member), member.Name, FormulaOf(member) + OptionComments(member.Metadata))
        {
            Format = member["formatString"],
            Caption = member["caption"],
            IsVisible = member.Flag("visible", true),
            Properties =
            [
                .. PropertiesOf(member.Metadata).Select(property => (property.Key, Literal(property.Value))),
                .. member.Children("CalculatedMemberProperty").SelectMany(PropertyOf),
            ],
        };

    public static ImmutableArray<SetDefinition> SetsOf(SchemaElement owner) =>
        [.. owner.Children("NamedSet").Select(set => new SetDefinition(set.Name, FormulaOf(set)))];

    public static ImmutableArray<ParameterDefinition> ParametersOf(SchemaElement schema) =>
        [.. schema.Children("Parameter").Select(ParameterOf)];

    /// <summary>A measure's or calculated member's description and annotations, as properties of that member.</summary>
    public static IEnumerable<KeyValuePair<string, string>> PropertiesOf(Metadata metadata) => metadata.Annotations
        .Select(annotation => KeyValuePair.Create($"annotations.{annotation.Key}", annotation.Value))
        .Concat(metadata.Description is { } description ? [KeyValuePair.Create("DESCRIPTION", description)] : []);

    public static string Literal(string text) => $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    private static ParameterDefinition ParameterOf(SchemaElement parameter)
    {
        bool isModifiable = parameter.Flag("modifiable", true);
        string? type = parameter["type"];
        string? fallback = parameter["defaultValue"];
        if (fallback is null && type == "Member")
        {
            // No default tells the hierarchy, so the member is looked up by the name that the caller passes.
            string name = isModifiable ? $"Parameter({Literal(parameter.Name)}, STRING, NULL)" : "CAST(NULL AS STRING)";
            return new ParameterDefinition(parameter.Name, $"StrToMember({name})", IsModifiable: false);
        }

        fallback ??= type is "Numeric" or "Integer" ? "CAST(NULL AS NUMERIC)" : "CAST(NULL AS STRING)";
        return new ParameterDefinition(parameter.Name, fallback, isModifiable);
    }

    private static string ParentOf(SchemaElement member)
    {
        // Each of these says all that the next does.
        member.Accept("hierarchy", "dimension");
        return member["parent"] ?? Bracketed(member["hierarchy"] ?? member["dimension"] ?? "Measures");
    }

    private static IEnumerable<(string Name, string Expression)> PropertyOf(SchemaElement property)
    {
        string? literal = property["value"] is { } value ? Literal(value) : null;
        return (property["expression"] ?? literal) is { } expression ? [(property.Name, expression)] : [];
    }

    private static string OptionComments(Metadata metadata) => string.Concat(
        from option in ReportOptions
        where metadata.Annotations.ContainsKey(option)
        select $"\n-- annotations.{option}={metadata.Annotations[option].ReplaceLineEndings(" ")}");

    private static string FormulaOf(SchemaElement element)
    {
        element.Accept("formula");
        return element.Child("Formula")?.Text is { Length: > 0 } text ? text : element.Required("formula");
    }

    private static string Bracketed(string name) => name.StartsWith('[') ? name : MdxName.Quote(name);
}
