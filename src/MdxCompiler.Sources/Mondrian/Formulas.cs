using System.Globalization;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;

namespace MdxCompiler.Sources.Mondrian;

/// <summary>Reads a schema's calculated members and named sets.</summary>
internal static class Formulas
{
    public static ImmutableArray<MemberDefinition> MembersOf(SchemaElement cube) => [.. cube.Children("CalculatedMember").Select(member =>
        new MemberDefinition(ParentOf(member), member.Name, FormulaOf(member))
        {
            Format = member["formatString"],
            Caption = member["caption"],
            IsVisible = member.Flag("visible", true),
            Properties = [.. member.Children("CalculatedMemberProperty").Select(property =>
                (property.Name, property["expression"] ?? $"\"{ValueOf(property).Replace("\"", "\"\"", StringComparison.Ordinal)}\""))],
        })];

    public static ImmutableArray<SetDefinition> SetsOf(SchemaElement owner) =>
        [.. owner.Children("NamedSet").Select(set => new SetDefinition(set.Name, FormulaOf(set)))];

    public static ImmutableArray<ParameterDefinition> ParametersOf(SchemaElement schema) => [.. schema.Children("Parameter").Select(parameter =>
    {
        string none = parameter["type"] is "Numeric" or "Integer" ? "CAST(NULL AS NUMERIC)" : "CAST(NULL AS STRING)";
        return new ParameterDefinition(
            parameter.Name, parameter["defaultValue"] is { Length: > 0 } fallback ? fallback : none, parameter.Flag("modifiable", true));
    })];

    /// <summary>A stored measure with those of its <c>CalculatedMemberProperty</c> children that a stored measure can have.</summary>
    public static StoredMeasure WithProperties(SchemaElement element, StoredMeasure measure)
    {
        foreach (SchemaElement property in element.Children("CalculatedMemberProperty"))
        {
            switch (property.Name.ToUpperInvariant(), property["value"])
            {
                case ("MEMBER_ORDINAL", var value) when int.TryParse(value, CultureInfo.InvariantCulture, out int ordinal):
                    measure = measure with { Ordinal = ordinal };
                    break;
                case ("FORMAT_STRING", { } format):
                    measure = measure with { Format = format };
                    break;
                case ("CAPTION" or "MEMBER_CAPTION", { } caption):
                    measure = measure with { Caption = caption };
                    break;
                default:
                    property.AcceptAll();
                    property.Warn(Problems.NotHonoured($"The property '{property.Name}' of measure '{measure.Name}'", "it is ignored."));
                    break;
            }
        }

        return measure;
    }

    private static string ParentOf(SchemaElement member)
    {
        // Each of these says all that the next does.
        member.Accept("hierarchy", "dimension");
        return member["parent"] ?? Bracketed(member["hierarchy"] ?? member["dimension"] ?? "Measures");
    }

    private static string ValueOf(SchemaElement property) =>
        property["value"] ?? throw property.Error("<CalculatedMemberProperty> needs a value or an expression.");

    private static string FormulaOf(SchemaElement element) => element.Child("Formula")?.Text ?? element.Required("formula");

    private static string Bracketed(string name) => name.StartsWith('[') ? name : MdxName.Quote(name);
}
