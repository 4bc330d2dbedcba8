using System.Net;
using MdxCompiler.AspNetCore.Messages;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace MdxCompiler.AspNetCore.Http;

/// <summary>The OpenAPI document of these routes, kept apart from any that the host has.</summary>
internal static class ApiDocument
{
    public const string Name = "mdx";
    public const string AnyMediaType = "*/*";

    public static void Register(IServiceCollection services) => services.AddOpenApi(Name, options =>
    {
        options.ShouldInclude = route => route.GroupName == Name;
        options.AddOperationTransformer((operation, _, _) =>
        {
            operation.RequestBody?.Content?.Remove(AnyMediaType);
            return Task.CompletedTask;
        });
        options.AddDocumentTransformer((document, _, _) =>
        {
            document.Info = new OpenApiInfo { Title = "MdxCompiler", Version = "1" };
            return Task.CompletedTask;
        });
    });

    /// <summary>Gives a route its operation id, its summary, and the statuses that it may refuse with.</summary>
    public static RouteHandlerBuilder Describe(
        this RouteHandlerBuilder route, string id, string summary, params ReadOnlySpan<HttpStatusCode> refusals)
    {
        foreach (HttpStatusCode status in (HttpStatusCode[])
        [
            HttpStatusCode.BadRequest,
            HttpStatusCode.Forbidden,
            .. refusals
        ])
        {
            route.Produces<Refusal>((int)status);
        }

        // Not WithName: an endpoint's name must be unique in the host's whole application.
        return route.WithSummary(summary).AddOpenApiOperationTransformer((operation, _, _) =>
        {
            operation.OperationId = id;
            return Task.CompletedTask;
        });
    }

    public static async Task<IResult> ServeAsync(HttpContext context)
    {
        OpenApiDocument document =
            await context.RequestServices.GetRequiredKeyedService<IOpenApiDocumentProvider>(Name)
                .GetOpenApiDocumentAsync(context.RequestAborted);
        return TypedResults.Text(
            await document.SerializeAsJsonAsync(OpenApiSpecVersion.OpenApi3_1, context.RequestAborted),
            ApiJson.MediaType);
    }
}
