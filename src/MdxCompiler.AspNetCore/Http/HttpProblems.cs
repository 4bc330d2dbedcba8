using static Microsoft.AspNetCore.Http.StatusCodes;

namespace MdxCompiler.AspNetCore.Http;

/// <summary>A request was refused before the engine had a say.</summary>
internal sealed class HttpProblem(int status, string code, string message) : Exception(message)
{
    public int Status => status;

    public string Code => code;
}

/// <summary>The messages MDX8000 to MDX8099.</summary>
internal static class HttpProblems
{
    public static HttpProblem Invalid(string reason, int status = Status400BadRequest) =>
        new(status, "MDX8001", $"The request is not valid: {reason}");

    public static HttpProblem NotJson() =>
        new(
            Status415UnsupportedMediaType,
            "MDX8002",
            "Send the body as JSON, with the header 'Content-Type: application/json'.");

    public static HttpProblem UnknownHost(string host) => new(
        Status403Forbidden,
        "MDX8003",
        $"This server does not answer to the name '{host}'. Add it to MdxServerOptions.AllowedHosts, "
        + "or pass --allow-host to mdx serve.");

    public static HttpProblem OtherSite() =>
        new(
            Status403Forbidden,
            "MDX8004",
            "A page on another site may not use this API, unless it is in MdxServerOptions.AllowedOrigins.");

    public static HttpProblem ReadOnly() =>
        new(
            Status403Forbidden,
            "MDX8005",
            "The catalog is read-only on this server, which has no MdxServerOptions.EditPolicy.");

    public static HttpProblem Busy(MdxServerOptions options) => new(
        Status429TooManyRequests,
        "MDX8006",
        $"The server is busy: it runs {options.MaxConcurrentQueries} queries at once (MaxConcurrentQueries) and lets "
        + $"{options.MaxQueuedQueries} wait (MaxQueuedQueries). Try again shortly.");

    public static HttpProblem Internal(string trace) =>
        new(
            Status500InternalServerError,
            "MDX8007",
            $"internal error; the server's log has the details, under {trace}.");
}
