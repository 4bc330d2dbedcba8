using System.Text.Json;
using MdxCompiler.AspNetCore.Messages;
using MdxCompiler.Catalog;
using Microsoft.Extensions.Logging;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace MdxCompiler.AspNetCore.Http;

/// <summary>Turns every failure of a route into a status and a <see cref="Refusal"/>.</summary>
internal sealed partial class Refusals(ILogger<Refusals> logger)
{
    private const string IdKey = "MdxCompiler.RequestId";

    /// <summary>Has a refusal of this request carry the caller's id, as the batch protocol asks.</summary>
    public static void Echo(HttpContext context, JsonElement id) => context.Items[IdKey] = id;

    public async Task Explain(HttpContext context, RequestDelegate next)
    {
        HttpResponse response = context.Response;
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-store";
        response.Headers["Cross-Origin-Resource-Policy"] = "same-origin";
        try
        {
            await next(context);

            // This is all that ASP.NET Core does about a parameter that it cannot bind.
            if (response is { StatusCode: Status400BadRequest, HasStarted: false, ContentType: null })
            {
                throw HttpProblems.Invalid(
                    "a parameter of the URL is missing or of the wrong type. api/openapi.json lists them.");
            }
        }
        catch (Exception failure) when (failure is OperationCanceledException or IOException
            && context.RequestAborted.IsCancellationRequested)
        {
            context.Abort();
        }
        catch (Exception failure) when (!response.HasStarted)
        {
            (response.StatusCode, Refusal refusal) = Describe(failure, context.TraceIdentifier);
            if (response.StatusCode == Status429TooManyRequests)
            {
                response.Headers.RetryAfter = "1";
            }

            await response.WriteAsJsonAsync(
                refusal with { Id = context.Items.TryGetValue(IdKey, out object? id) ? (JsonElement?)id : null },
                ApiJson.Options);
        }
    }

    // MDX5101 to MDX5104 are failures of the database behind a cube, which no change to the request would mend.
    private static int StatusOf(MdxException failure) => (failure as CatalogException)?.Failure switch
    {
        CatalogFailure.NotFound => Status404NotFound,
        CatalogFailure.Conflict or CatalogFailure.InUse => Status409Conflict,
        CatalogFailure.ReadOnly => Status403Forbidden,
        CatalogFailure.Store => Status503ServiceUnavailable,
        _ when failure.Diagnostics[0].Code is "MDX5101" or "MDX5102" or "MDX5103" or "MDX5104" =>
            Status503ServiceUnavailable,
        _ => Status400BadRequest,
    };

    private static (int, Refusal) Describe(HttpProblem problem) => (problem.Status, new Refusal(
        problem.Status == Status500InternalServerError ? problem.Message : $"{problem.Code}: {problem.Message}",
        [new Finding(problem.Code, DiagnosticSeverity.Error, problem.Message)]));

    [LoggerMessage(LogLevel.Error, "Request {Trace} failed.")]
    private static partial void LogFailure(ILogger logger, Exception failure, string trace);

    private (int Status, Refusal Body) Describe(Exception failure, string trace)
    {
        switch (failure)
        {
            case MdxException refused:
                return (StatusOf(refused), new Refusal(refused.Message, Finding.Of(refused.Diagnostics)));
            case HttpProblem problem:
                return Describe(problem);
            case BadHttpRequestException bad:
                return Describe(HttpProblems.Invalid(bad.Message, bad.StatusCode));
            default:
                LogFailure(logger, failure, trace);
                return Describe(HttpProblems.Internal(trace));
        }
    }
}
