using MdxCompiler.Diagnostics;

namespace MdxCompiler;

/// <summary>How serious a <see cref="Diagnostic"/> is.</summary>
public enum DiagnosticSeverity
{
    /// <summary>The input is refused.</summary>
    Error,

    /// <summary>The input is accepted, but probably does not do what was meant.</summary>
    Warning,
}

/// <summary>A problem in a query, a formula, a model or its data.</summary>
public sealed class Diagnostic
{
    // A generated query can be one very long line; show only what surrounds the caret.
    private const int ContextWidth = 80;

    private readonly string? lineText;

    internal Diagnostic(Problem problem, string? origin = null, int line = 0, int column = 0)
    {
        Problem = problem;
        Message = problem.Message;
        Origin = origin;
        Line = line;
        Column = column;
    }

    internal Diagnostic(Problem problem, SourceText source, TextSpan span)
        : this(problem, source.Origin)
    {
        (Line, Column, lineText) = source.Locate(span.Start);
        Start = span.Start;
        Length = span.Length;
    }

    private Diagnostic(Problem problem, Diagnostic place, string? owner)
        : this(problem, place.Origin, place.Line, place.Column)
    {
        Message = owner is null || owner == Origin ? problem.Message : $"In {owner}: {problem.Message}";
        lineText = place.lineText;
        Start = place.Start;
        Length = place.Length;
    }

    /// <summary>The stable code, such as <c>MDX2004</c>.</summary>
    public string Code => Problem.Code;

    /// <summary>Whether the input is refused.</summary>
    public DiagnosticSeverity Severity => Problem.Severity;

    /// <summary>What is wrong and, where we can tell, how to mend it.</summary>
    public string Message { get; }

    /// <summary>The file or saved member at fault; null for the text that the caller passed.</summary>
    public string? Origin { get; }

    /// <summary>The one-based line, or 0 where the problem has no place.</summary>
    public int Line { get; }

    /// <summary>The one-based column, or 0 where the problem has no place.</summary>
    public int Column { get; }

    /// <summary>The offset of the first character at fault in the query or formula.</summary>
    public int Start { get; }

    /// <summary>The number of characters at fault.</summary>
    public int Length { get; }

    /// <summary>What is wrong, apart from where.</summary>
    internal Problem Problem { get; }

    /// <summary>The code, place and message, without the source line.</summary>
    internal string Heading
    {
        get
        {
            string origin = Origin is null ? "" : $" {Origin}";
            string place = Line == 0 ? "" : Column == 0 ? $" ({Line})" : $" ({Line},{Column})";
            return $"{Code}{origin}{place}: {Message}";
        }
    }

    /// <summary>The code, place and message, followed by the source line with a caret under the fault.</summary>
    public override string ToString()
    {
        if (lineText is null)
        {
            return Heading;
        }

        int caret = Math.Min(Column - 1, lineText.Length);
        int from = Math.Max(0, caret - ContextWidth);
        int to = Math.Min(lineText.Length, caret + ContextWidth);
        string marks = new('^', Math.Clamp(Length, 1, Math.Max(1, to - caret)));
        return $"{Heading}\n  {lineText[from..to].Replace('\t', ' ')}\n  {new string(' ', caret - from)}{marks}";
    }

    /// <summary>
    /// Another problem at the same place. Its message names the member or set there, unless the origin does.
    /// </summary>
    internal Diagnostic WithProblem(Problem problem, string? owner) => new(problem, this, owner);
}
