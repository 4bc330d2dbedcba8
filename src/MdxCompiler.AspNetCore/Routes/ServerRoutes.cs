using MdxCompiler.AspNetCore.Http;
using Microsoft.AspNetCore.Authorization;

namespace MdxCompiler.AspNetCore.Routes;

/// <summary>About the server itself.</summary>
internal static class ServerRoutes
{
    public static void Map(RouteGroupBuilder open, RouteGroupBuilder reading, MdxServer server)
    {
        const string Tag = "Server";
        open.MapGet("health", () => ApiJson.Reply(new Health("ok")))
            .AllowAnonymous().WithTags(Tag).Describe("getHealth", "Answers as long as the server is up. It needs no authorization.");

        reading.MapGet("permissions", async (HttpContext context, IAuthorizationService authorization) => ApiJson.Reply(
                new Permissions(server.Options.EditPolicy is { } policy && (await authorization.AuthorizeAsync(context.User, context, policy)).Succeeded)))
            .WithTags(Tag).Describe("getPermissions", "Says whether the caller may change the catalog.");

        reading.MapGet("openapi.json", (Delegate)ApiDocument.ServeAsync).ExcludeFromDescription();
    }

    private sealed record Health(string Status);

    private sealed record Permissions(bool CanEdit);
}
