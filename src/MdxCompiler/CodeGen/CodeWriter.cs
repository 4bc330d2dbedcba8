using System.Text;

namespace MdxCompiler.CodeGen;

/// <summary>
/// Indented lines of C#. A <see cref="Reserve"/>d place can be written to later, as declarations before a loop must be.
/// </summary>
internal sealed class CodeWriter(int indent = 0)
{
    // Deeper code is no more readable for being further right, and would grow quadratically.
    private const int MaxIndent = 24;

    private readonly List<(int Indent, object Content)> lines = [];
    private int indent = indent;

    public void Line(string text) => lines.Add((indent, text));

    public CodeWriter Reserve()
    {
        var place = new CodeWriter(indent);
        Insert(place);
        return place;
    }

    public void Insert(CodeWriter other) => lines.Add((indent, other));

    /// <summary>Writes a statement with a body in braces.</summary>
    public void Block(string header, Action body, string footer = "}")
    {
        Line(header);
        Line("{");
        indent++;
        body();
        indent--;
        Line(footer);
    }

    /// <summary>
    /// Writes a template. A hole takes any value as text, or an <see cref="Action"/> that writes statements.
    /// </summary>
    public void Fill(Template template, params (string Name, object Value)[] holes)
    {
        foreach ((int depth, string[] parts) in template.Lines)
        {
            indent += depth;
            if (parts is ["", var name, ""] && ValueOf(name) is Action write)
            {
                write();
            }
            else
            {
                Line(string.Concat(parts.Select((part, index) => index % 2 == 0 ? part : ValueOf(part))));
            }

            indent -= depth;
        }

        object ValueOf(string name) => holes.First(hole => hole.Name == name).Value;
    }

    public override string ToString() => AppendTo(new StringBuilder()).ToString();

    private StringBuilder AppendTo(StringBuilder text)
    {
        foreach ((int depth, object content) in lines)
        {
            if (content is CodeWriter place)
            {
                place.AppendTo(text);
            }
            else
            {
                text.Append(' ', content is "" ? 0 : Math.Min(depth, MaxIndent) * 4).Append(content).Append('\n');
            }
        }

        return text;
    }
}
