using MdxCompiler.AspNetCore.Http;

namespace MdxCompiler.AspNetCore.Routes;

/// <summary>About the server itself.</summary>
internal static class ServerRoutes
{
    public static void Map(RouteGroupBuilder open, RouteGroupBuilder reading, EditGuard? editGuard)
    {
        const string Tag = "Server";
        open.MapGet("health", () => ApiJson.Reply(new Health("ok")))
            .AllowAnonymous()
            .WithTags(Tag)
            .Describe("getHealth", "Answers as long as the server is up. It needs no authorization.");

        reading.MapGet("permissions", async (HttpRequest request) => ApiJson.Reply(
                new Permissions(editGuard is not null && await editGuard.IsEditorAsync(request.HttpContext))))
            .WithTags(Tag).Describe("getPermissions", "Says whether the caller may change the catalog.");

        reading.MapGet("openapi.json", (Delegate)ApiDocument.ServeAsync).ExcludeFromDescription();
    }

    private sealed record Health(string Status);

    private sealed record Permissions(bool CanEdit);
}
