using System.Reflection;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Http.Metadata;

namespace MdxCompiler.AspNetCore.Http;

/// <summary>The API's own JSON settings, so that the host's cannot change what clients see.</summary>
internal static class ApiJson
{
    public const string MediaType = "application/json";

    // Nothing is embedded in HTML or sniffed, so quotes and non-ASCII text can stay readable.
    public static JsonSerializerOptions Options { get; } = new(JsonSerializerDefaults.Web)
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    };

    public static Reply<T> Reply<T>(T value) => new(value);
}

/// <summary>A route's parameter that is read from the body of the request.</summary>
internal sealed class Body<T>(T value) : IEndpointParameterMetadataProvider
{
    public T Value => value;

    public static async ValueTask<Body<T>> BindAsync(HttpContext context)
    {
        try
        {
            // A form on another site cannot send this content type.
            return context.Request.HasJsonContentType()
                ? new Body<T>(
                    await JsonSerializer.DeserializeAsync<T>(
                        context.Request.Body, ApiJson.Options, context.RequestAborted)
                        ?? throw HttpProblems.Invalid("the body is null."))
                : throw HttpProblems.NotJson();
        }
        catch (JsonException failure)
        {
            throw HttpProblems.Invalid(failure.Message);
        }
    }

    // Any type is let through routing, which would otherwise refuse it without a word.
    public static void PopulateMetadata(ParameterInfo parameter, EndpointBuilder builder) =>
        builder.Metadata.Add(new AcceptsMetadata([ApiJson.MediaType, ApiDocument.AnyMediaType], typeof(T)));
}

/// <summary>A route's answer as JSON.</summary>
internal sealed class Reply<T>(T value) : IResult, IEndpointMetadataProvider
{
    public static void PopulateMetadata(MethodInfo method, EndpointBuilder builder) =>
        builder.Metadata.Add(new ProducesResponseTypeMetadata(StatusCodes.Status200OK, typeof(T), [ApiJson.MediaType]));

    public Task ExecuteAsync(HttpContext httpContext) => httpContext.Response.WriteAsJsonAsync(value, ApiJson.Options);
}
