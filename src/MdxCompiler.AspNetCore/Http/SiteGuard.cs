using System.Net;
using Microsoft.Extensions.Options;
using Microsoft.Extensions.Primitives;

namespace MdxCompiler.AspNetCore.Http;

/// <summary>Keeps pages on other sites from reading or changing anything through a user's browser.</summary>
internal sealed class SiteGuard(IOptions<MdxServerOptions> options)
{
    private readonly StringSegment[] hosts = ["localhost", .. options.Value.AllowedHosts.Select(host => new StringSegment(host))];
    private readonly HashSet<string> origins = new(options.Value.AllowedOrigins.Select(origin => origin.TrimEnd('/')), StringComparer.OrdinalIgnoreCase);

    // DNS rebinding points the attacker's own name at us, which makes the page same-origin. It cannot work with a literal address.
    public Task RequireKnownHost(HttpContext context, RequestDelegate next)
    {
        HostString host = context.Request.Host;
        return host.HasValue && (IPAddress.TryParse(host.Host, out _) || HostString.MatchesAny(host.Value, hosts))
            ? next(context)
            : throw HttpProblems.UnknownHost(host.Host);
    }

    public Task RequireSameSite(HttpContext context, RequestDelegate next) =>
        IsFromTrustedPage(context.Request) ? RequireKnownHost(context, next) : throw HttpProblems.OtherSite();

    // The scheme is left to Sec-Fetch-Site, since a proxy may have taken TLS off. Programs send neither header.
    private static bool IsSameOrigin(string origin, HostString host) =>
        origin.Length == 0 || origin.Equals($"http://{host}", StringComparison.OrdinalIgnoreCase)
            || origin.Equals($"https://{host}", StringComparison.OrdinalIgnoreCase);

    // A browser sends no Origin for an image or a script, but says in Sec-Fetch-Site who asked for it.
    private bool IsFromTrustedPage(HttpRequest request)
    {
        string origin = request.Headers.Origin.ToString();
        return origins.Contains(origin)
            || (IsSameOrigin(origin, request.Host) && request.Headers["Sec-Fetch-Site"].ToString() is "" or "none" or "same-origin");
    }
}
