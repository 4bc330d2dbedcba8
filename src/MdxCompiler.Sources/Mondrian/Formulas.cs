using System.Globalization;
using MdxCompiler.Model;

namespace MdxCompiler.Sources.Mondrian;

/// <summary>Reads a schema's calculated members and named sets.</summary>
internal static class Formulas
{
    public static ImmutableArray<MemberDefinition> MembersOf(SchemaElement cube) => [.. cube.Children("CalculatedMember").Select(member =>
        new MemberDefinition(member["parent"] ?? Bracketed(member["hierarchy"] ?? member["dimension"] ?? "Measures"), member.Name, FormulaOf(member))
        {
            Format = member["formatString"],
            Caption = member["caption"],
            IsVisible = member.Flag("visible", true),
            Properties = [.. member.Children("CalculatedMemberProperty").Select(property =>
                (property.Name, property["expression"] ?? $"\"{property.Required("value").Replace("\"", "\"\"", StringComparison.Ordinal)}\""))],
        })];

    public static ImmutableArray<SetDefinition> SetsOf(SchemaElement owner) => [.. owner.Children("NamedSet").Select(set => new SetDefinition(set.Name, FormulaOf(set)))];

    public static int? OrdinalOf(SchemaElement measure) => measure.Children("CalculatedMemberProperty").Where(property => property.Name == "MEMBER_ORDINAL")
        .Select(property => int.TryParse(property["value"], CultureInfo.InvariantCulture, out int ordinal) ? ordinal : (int?)null).FirstOrDefault();

    private static string FormulaOf(SchemaElement element) => element.Child("Formula")?.Text ?? element.Required("formula");

    private static string Bracketed(string name) => name.StartsWith('[') ? name : MdxName.Quote(name);
}
