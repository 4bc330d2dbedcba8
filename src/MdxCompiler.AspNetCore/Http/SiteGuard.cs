using System.Net;
using Microsoft.Extensions.Options;
using Microsoft.Extensions.Primitives;

namespace MdxCompiler.AspNetCore.Http;

/// <summary>Keeps pages on other sites from reading or changing anything through a user's browser.</summary>
internal sealed class SiteGuard(IOptions<MdxServerOptions> options)
{
    private readonly StringSegment[] hosts =
        ["localhost", .. options.Value.AllowedHosts.Select(host => new StringSegment(host))];
    private readonly HashSet<string> origins =
        new(options.Value.AllowedOrigins.Select(origin => origin.TrimEnd('/')), StringComparer.OrdinalIgnoreCase);

    // DNS rebinding points the attacker's own name at us, which makes the page same-origin. It cannot work with a
    // literal address.
    public Task RequireKnownHost(HttpContext context, RequestDelegate next)
    {
        HostString host = context.Request.Host;
        return host.HasValue && (IPAddress.TryParse(host.Host, out _) || HostString.MatchesAny(host.Value, hosts))
            ? next(context)
            : throw HttpProblems.UnknownHost(host.Host);
    }

    public Task RequireSameSite(HttpContext context, RequestDelegate next) =>
        IsFromTrustedPage(context.Request) ? RequireKnownHost(context, next) : throw HttpProblems.OtherSite();

    // Either scheme will do, since a proxy may have taken TLS off. It may also have spelled out the default port.
    private static bool IsOwnOrigin(string origin, HostString host)
    {
        return Matches("http", defaultPort: 80) || Matches("https", defaultPort: 443);

        bool Matches(string scheme, int defaultPort) => origin.Equals(
            $"{scheme}://{(host.Port == defaultPort ? host.Host : host.Value)}", StringComparison.OrdinalIgnoreCase);
    }

    // No page can forge Sec-Fetch-Site and no proxy rewrites it, so it decides where it is sent. Browsers leave it
    // out over plain HTTP, and programs send neither header.
    private bool IsFromTrustedPage(HttpRequest request)
    {
        string origin = request.Headers.Origin.ToString();
        return origins.Contains(origin) || request.Headers["Sec-Fetch-Site"].ToString() switch
        {
            "same-origin" => true,
            "" or "none" => origin.Length == 0 || IsOwnOrigin(origin, request.Host),
            _ => false,
        };
    }
}
