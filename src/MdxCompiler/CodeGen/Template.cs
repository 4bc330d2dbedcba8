namespace MdxCompiler.CodeGen;

/// <summary>
/// A C# skeleton from <c>codegen-templates</c>. <c>$name$</c> takes a text or, alone on its line, a run of statements.
/// </summary>
internal sealed class Template
{
    private Template(string name)
    {
        using var reader =
            new StreamReader(typeof(Template).Assembly.GetManifestResourceStream($"{name}.cs.template")!);
        IEnumerable<string> lines = reader.ReadToEnd().TrimEnd().Split('\n').Select(line => line.TrimEnd());
        Lines = [.. lines.Select(line => ((line.Length - line.TrimStart().Length) / 4, line.TrimStart().Split('$')))];
    }

    public static Template Unit { get; } = new("unit");

    public static Template Entries { get; } = new("entries");

    public static Template FastPath { get; } = new("fast-path");

    public static Template Memo { get; } = new("memo");

    public static Template SpeculativeMemo { get; } = new("speculative-memo");

    public static Template Hoisted { get; } = new("hoisted");

    public static Template Catch { get; } = new("catch");

    /// <summary>
    /// Each line's indentation, and its parts: text at even indexes and the names of holes at odd ones.
    /// </summary>
    public ImmutableArray<(int Indent, string[] Parts)> Lines { get; }
}
