using System.Globalization;

namespace MdxCompiler.AspNetCore.Tests.Support;

/// <summary>The demo model in a folder of its own, where a catalog can be saved beside it.</summary>
internal sealed class DemoCopy : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("mdx-demo-");

    public DemoCopy()
    {
        foreach (string file in Directory.GetFiles(Original))
        {
            File.Copy(file, Path.Combine(folder.FullName, Path.GetFileName(file)));
        }
    }

    public static string Original => Path.Combine(AppContext.BaseDirectory, "demo");

    public string Model => Path.Combine(folder.FullName, "model.yaml");

    /// <summary>Adds up a column of the sales file over the rows where another column has one of some values, without the engine.</summary>
    public static decimal Sum(string column, string where, params string[] values)
    {
        string[][] lines = [.. File.ReadLines(Path.Combine(Original, "sales.csv")).Select(line => line.Split(','))];

        // Counted from the end, since a product's name may hold a comma.
        (int fromEnd, int filter) = (lines[0].Length - Array.IndexOf(lines[0], column), Array.IndexOf(lines[0], where));
        return lines.Skip(1).Where(row => values.Contains(row[filter]) && row[^fromEnd] != "").Sum(row => decimal.Parse(row[^fromEnd], CultureInfo.InvariantCulture));
    }

    public void Dispose() => folder.Delete(recursive: true);
}
