namespace MdxCompiler;

/// <summary>How an engine runs queries. The answers, errors and limits are the same in all.</summary>
public enum ExecutionTier
{
    /// <summary>
    /// A query starts in the interpreter at once. One that is repeated or heavy is compiled in the background, and
    /// moves over while it runs. <c>Prepare</c> and <c>Compile</c> compile before they return.
    /// </summary>
    Auto,

    /// <summary>Nothing is ever compiled.</summary>
    Interpret,

    /// <summary>Every query waits for its compiled code.</summary>
    Compile,
}
