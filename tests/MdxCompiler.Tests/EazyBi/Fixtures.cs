using System.Globalization;
using MdxCompiler.Sources;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.EazyBi;

/// <summary>What the tests of eazyBI's functions share.</summary>
internal static class Fixtures
{
    /// <summary>A date as ISO text, an error as its code, and any other value as it is.</summary>
    public static object Plain(object value) => value switch
    {
        DateTime date => date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture),
        Diagnostic error => error.Code,
        _ => value,
    };

    public static object ValueOf(this MdxEngine engine, string formula, string where = null, string cube = "Sales") =>
        Plain(engine.Evaluate(formula, where, cube).Value.ToObject());

    public static string Quoted(string text) => $"'{text.Replace("'", "''", StringComparison.Ordinal)}'";

    /// <summary>Loads the first of some files, which are written to a folder of their own.</summary>
    public static MdxEngine Load(params (string Name, string Text)[] files)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("mdx-eazybi-");
        try
        {
            Array.ForEach(files, file => File.WriteAllText(Path.Combine(folder.FullName, file.Name), file.Text));
            return new MdxEngine(ModelFile.ReadCubesAsync(Path.Combine(folder.FullName, files[0].Name)).GetAwaiter().GetResult(), Demo.Options);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
