using MdxCompiler.Diagnostics;

namespace MdxCompiler;

/// <summary>A query, formula, model or data file was refused. The engine stays usable.</summary>
public class MdxException : Exception
{
    internal MdxException(IEnumerable<Diagnostic> diagnostics, Exception? cause = null)
        : base(null, cause) => Diagnostics = [.. diagnostics];

    internal MdxException(Problem problem, Exception? cause = null)
        : this([new Diagnostic(problem)], cause)
    {
    }

    /// <summary>What is wrong; never empty.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }

    /// <inheritdoc/>
    public override string Message => string.Join('\n', Diagnostics);
}

/// <summary>A query went over one of the <see cref="MdxLimits"/>. The message names the limit.</summary>
public sealed class MdxLimitException : MdxException
{
    internal MdxLimitException(Problem problem)
        : base(problem)
    {
    }
}

/// <summary>An expression failed at run time. In a cell only that cell fails; on an axis the query does.</summary>
internal sealed class EvaluationException(Diagnostic error, Exception? cause = null) : MdxException([error], cause)
{
    public EvaluationException(Problem problem, Exception? cause = null)
        : this(new Diagnostic(problem), cause)
    {
    }

    /// <summary>Whether a limit was reached, which a formula may not catch.</summary>
    public bool IsLimit { get; init; }

    /// <summary>The expression that failed, where the code that ran it knows its place.</summary>
    public FormulaPlace? Place { get; set; }
}
