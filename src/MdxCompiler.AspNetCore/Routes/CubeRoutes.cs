using MdxCompiler.AspNetCore.Http;
using MdxCompiler.AspNetCore.Messages;
using static System.Net.HttpStatusCode;

namespace MdxCompiler.AspNetCore.Routes;

/// <summary>Describes the cubes, and lists their members a page at a time.</summary>
internal sealed class CubeRoutes(MdxServer server)
{
    public static void Map(RouteGroupBuilder reading, MdxServer server)
    {
        RouteGroupBuilder group = reading.MapGroup("").WithTags("Cubes");
        group.MapGet("cubes", () => ApiJson.Reply(new CubeList([.. server.Engine.Cubes.Select(CubeInfo.Of)])))
            .Describe("getCubes", "Lists the cubes with their dimensions, hierarchies, levels and properties.");
        group.MapGet("members", new CubeRoutes(server).Members)
            .Describe(
                "getMembers",
                "Lists the top members of a hierarchy, the members of a level, or the children of a member.",
                TooManyRequests);
    }

    private static IEnumerable<CubeMember> Matching(
        IEnumerable<CubeMember> members, string search, CancellationToken aborted) => members.Where(member =>
    {
        aborted.ThrowIfCancellationRequested();
        return member.Caption.Contains(search, StringComparison.OrdinalIgnoreCase);
    });

    private Task<Reply<MemberPage>> Members(
        string cube,
        string parent,
        string? search,
        CancellationToken aborted,
        int offset = 0,
        int limit = Window.DefaultLimit) =>
        server.Lookups.RunAsync(
            () =>
            {
                IReadOnlyList<CubeMember> all = server.Engine.GetMembers(cube, parent);
                IReadOnlyList<CubeMember> found = string.IsNullOrEmpty(search)
                    ? all
                    : [.. Matching(all, search, aborted)];
                return ApiJson.Reply(
                    new MemberPage(
                        found.Count,
                        offset,
                        [.. new Window(offset, limit).Over(found.Count).Select(index => MemberInfo.Of(found[index]))]));
            },
            aborted);
}
