using MdxCompiler.Diagnostics;

namespace MdxCompiler.Building;

/// <summary>Matches the column names of a model with those of its data.</summary>
internal static class ColumnNames
{
    /// <summary>An exact match wins; otherwise letter case, spaces and underscores do not matter.</summary>
    public static int Find(string wanted, IReadOnlyList<string> names, Func<Problem, MdxException> error)
    {
        int[] found = Where(name => name == wanted) is { Length: > 0 } exact
            ? exact
            : Where(name => Fold(name) == Fold(wanted));
        return found switch
        {
            [int only] => only,
            [] =>
                throw error(
                    Problems.ColumnNotFound(
                        wanted,
                        $"{Spelling.Hint(wanted, names)} Its columns are {string.Join(", ", names.Take(40))}.")),
            _ =>
                throw error(
                    Problems.AmbiguousData(
                        $"Columns {found[0] + 1} and {found[1] + 1} of the data are both named '{wanted}'. "
                        + "Rename one of them.")),
        };

        int[] Where(Func<string, bool> matches) =>
            [.. Enumerable.Range(0, names.Count).Where(index => matches(names[index]))];
    }

    /// <summary>What is left of a name without the differences that do not matter.</summary>
    public static string Fold(string name) =>
        string.Concat(name.Where(letter => letter != '_' && !char.IsWhiteSpace(letter))).ToUpperInvariant();
}
