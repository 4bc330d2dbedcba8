using MdxCompiler.Model;
using MdxCompiler.Sources.Databases;

namespace MdxCompiler.Sources.PushDown;

/// <summary>Ties facts in a database to one hierarchy, whose members are in memory.</summary>
internal interface IRemoteLink
{
    MemberTable Members { get; }

    /// <summary>The number of the lowest tier that has facts.</summary>
    int LowestTier { get; }

    /// <summary>Makes a statement group its facts so that no member of the tier has more than one group.</summary>
    /// <returns>
    /// What gives, once the statement has run, the member of each row; 0 for facts that have none in the tier.
    /// </returns>
    Func<int[]> GroupBy(SelectStatement statement, int tier);

    /// <summary>The condition that a fact lies under one of some members, none of which is the All member.</summary>
    string Under(IEnumerable<int> members);
}

/// <summary>Puts SQL conditions together.</summary>
internal static class Conditions
{
    public const string Always = "1 = 1";
    public const string Never = "1 = 0";

    public static string Any(IEnumerable<string> conditions) => Join(conditions, " OR ", Never);

    public static string All(IEnumerable<string> conditions) =>
        Join(conditions.Where(condition => condition != Always), " AND ", Always);

    private static string Join(IEnumerable<string> conditions, string separator, string neutral) =>
        conditions.ToArray() switch
        {
            [] => neutral,
            [var only] => only,
            var several => $"({string.Join(separator, several)})",
        };
}
