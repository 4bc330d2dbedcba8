using System.Text.RegularExpressions;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Sets;

/// <summary>
/// Queries on the demo Sales cube, with <c>$Name</c> for the members that many cases use. Units sold, from the file:
/// Drink 8,646 (Coffee 3,628, Juice 2,274, Tea 2,744); Food 9,938 (Bakery 3,651, Dairy 3,702, Snacks 2,585);
/// Household 4,975 (Cleaning 2,362, Paper 2,613); Online 5,804, Store 11,634, Wholesale 6,121.
/// </summary>
internal static partial class Shorthand
{
    private static readonly Dictionary<string, string> Meanings = new()
    {
        ["Units"] = "[Measures].[Unit Sales]",
        ["Buyers"] = "[Measures].[Customer Count]",
        ["Families"] = "[Products].[Family].Members",
        ["Categories"] = "[Products].[Category].Members",
        ["Channels"] = "[Channel].[Channel].Members",
        ["Product"] = "[Products].CurrentMember",
        ["All"] = "[Products].DefaultMember",
        ["Drink"] = "[Products].[Drink]",
        ["Food"] = "[Products].[Food]",
        ["Coffee"] = "[Products].[Drink].[Coffee]",
        ["Juice"] = "[Products].[Drink].[Juice]",
        ["Tea"] = "[Products].[Drink].[Tea]",
        ["Dairy"] = "[Products].[Food].[Dairy]",
        ["Online"] = "[Channel].[Online]",
        ["Store"] = "[Channel].[Store]",
        ["Null"] = "[Products].DefaultMember.Parent",
        ["None"] = "Filter([Products].[Family].Members, 1 = 0)",
        ["Soda"] = "[Products].[Drink].[Soda]",
    };

    public static CellSet Query(string query, MdxEngine engine = null) => (engine ?? Demo.Engine).Execute(Expand(query));

    /// <summary>The tuples of a set, with spaces between tuples and '/' between members. <c>$Soda</c> is a calculated member worth 3,000.</summary>
    public static string Names(string set) =>
        string.Join(' ', Query($"{With(set)} SELECT {set} ON 0 FROM [Sales]").Axes[0].Select(tuple => string.Join('/', tuple.Select(member => member.Name))));

    public static object Value(string formula, string where = "") =>
        Query($"{With(formula, $"MEMBER [Measures].[It] AS ({formula})")} SELECT [Measures].[It] ON 0 FROM [Sales] {where}").Values().Single();

    private static string With(string text, string more = "") =>
        text.Contains("Soda", StringComparison.Ordinal) ? $"WITH MEMBER $Soda AS 3000 {more}" : more.Length > 0 ? $"WITH {more}" : "";

    private static string Expand(string text) => Abbreviation().Replace(text, match => Meanings[match.Groups[1].Value]);

    [GeneratedRegex(@"\$(\w+)")]
    private static partial Regex Abbreviation();
}
