using System.Globalization;
using MdxCompiler.Binding;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Scalars;

/// <summary>Runs a function's example on the demo model, and words the result for the reference.</summary>
internal static class FunctionExample
{
    private const int MostTuples = 4;
    private const int LongestText = 80;

    /// <summary>The result as Markdown. An example need not be of its function's type, so the likely way to run it is only tried first.</summary>
    /// <exception cref="AssertionException">The example fails.</exception>
    public static string ResultOf(FunctionDefinition function)
    {
        Func<string, string>[] ways = function.Result switch
        {
            TypeKind.Level or TypeKind.Hierarchy or TypeKind.Dimension => [example => AsScalar($"({example}).UniqueName"), AsSet, AsScalar],
            TypeKind.Member or TypeKind.Tuple or TypeKind.Set or TypeKind.Any => [AsSet, AsScalar],
            _ => [AsScalar, AsSet],
        };
        var refusals = new List<string>();
        foreach (Func<string, string> way in ways)
        {
            try
            {
                return way(function.Example);
            }
            catch (MdxException refusal)
            {
                refusals.Add(refusal.Message);
            }
        }

        throw new AssertionException($"The example of {function.Signature}, {function.Example}, fails: {string.Join(" / ", refusals)}");
    }

    private static string CubeOf(string example) => example.Contains("[Issue]", StringComparison.Ordinal) ? "[Issues]" : "[Sales]";

    // The one row of the All member changes no value, and gives the functions that read the axes something to read.
    private static string AsScalar(string example)
    {
        CellSet cells = Demo.Engine.Execute(
            $"WITH MEMBER [Measures].[Example] AS ({example}) SELECT [Measures].[Example] ON 0, [Time].DefaultMember ON 1 FROM {CubeOf(example)}");
        return cells.GetCell(0).Value switch
        {
            { Error: { } error } => throw new MdxException([error]),
            { IsEmpty: true } => "empty",

            // The last digits of the C library's functions differ between platforms.
            { Number: double number } => number.ToString("G10", CultureInfo.InvariantCulture),
            { Text: string text } => $"`\"{(text.Length > LongestText ? $"{text[..LongestText]}…" : text)}\"`",
            var other => other.ToString(),
        };
    }

    private static string AsSet(string example)
    {
        CellSetAxis tuples = Demo.Engine.Execute($"SELECT {example} ON 0 FROM {CubeOf(example)}").Axes[0];
        string shown = string.Join("; ", tuples.Take(MostTuples)
            .Select(tuple => tuple.Count == 1 ? tuple[0].Name : $"({string.Join(", ", tuple.Select(member => member.Name))})"));
        return tuples.Count == 0 ? "no members" : tuples.Count > MostTuples ? $"{shown}; … ({tuples.Count} in all)" : shown;
    }
}
