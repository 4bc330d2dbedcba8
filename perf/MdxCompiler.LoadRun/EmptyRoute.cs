using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace MdxCompiler.LoadRun;

/// <summary>
/// The baseline: a route that ignores its request and returns a recorded answer. It shows what HTTP and the checking
/// client cost by themselves.
/// </summary>
internal sealed class EmptyRoute
{
    public const string Path = "empty";

    public byte[] Answer { get; set; } = [];

    public void Map(IEndpointRouteBuilder routes) => routes.MapPost(Path, (HttpContext context) =>
    {
        context.Response.ContentType = "application/json; charset=utf-8";
        context.Response.ContentLength = Answer.Length;
        return context.Response.Body.WriteAsync(Answer).AsTask();
    });
}
