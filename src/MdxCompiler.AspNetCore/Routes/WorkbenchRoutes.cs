using System.Collections.Frozen;
using System.Net;
using System.Reflection;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Net.Http.Headers;

namespace MdxCompiler.AspNetCore.Routes;

/// <summary>
/// Serves the front end that the build embedded. It holds no data, so it needs no policy: the API that it calls has
/// them.
/// </summary>
internal sealed class WorkbenchRoutes(MdxServerOptions options)
{
    private const string Folder = "workbench/";
    private const string Page = "index.html";
    private const string Missing =
        "This build has no workbench: it was made without Node.js or its npm packages. "
        + "Install Node.js 20 or later and build again. The HTTP API works without it.\n";

    private readonly Lazy<FrozenDictionary<string, Asset>> assets = new(ReadAssets);
    private readonly string imageSources = string.Join(' ', options.ImageSources.Prepend("'self'"));

    public static bool IsBundled => Library.GetManifestResourceInfo(Folder + Page) is not null;

    private static Assembly Library => typeof(WorkbenchRoutes).Assembly;

    /// <summary>
    /// Whether a text is one source of a content security policy, and cannot end the directive that it is put into.
    /// </summary>
    public static bool IsPolicySource(string source) =>
        source.Length > 0 && source.All(letter => letter is > ' ' and <= '~' and not (';' or ','));

    public static void Map(RouteGroupBuilder group, MdxServerOptions options)
    {
        var routes = new WorkbenchRoutes(options);
        group.MapGet("/", routes.ServePage);
        group.MapGet(Folder + "{file}", routes.ServeAsset);
    }

    private static FrozenDictionary<string, Asset> ReadAssets()
    {
        var types = new FileExtensionContentTypeProvider();
        return Library.GetManifestResourceNames()
            .Where(name => name.StartsWith(Folder, StringComparison.Ordinal))
            .ToFrozenDictionary(name => name[Folder.Length..], name =>
            {
                using Stream stream = Library.GetManifestResourceStream(name)!;
                byte[] content = new byte[stream.Length];
                stream.ReadExactly(content);
                var tag = new EntityTagHeaderValue($"\"{Convert.ToHexString(SHA256.HashData(content))}\"");
                return new Asset(
                    content, types.TryGetContentType(name, out string? type) ? type : "application/octet-stream", tag);
            });
    }

    private IResult ServePage(HttpRequest request, HttpResponse response)
    {
        if (!assets.Value.TryGetValue(Page, out Asset? page))
        {
            return TypedResults.Text(Missing, statusCode: StatusCodes.Status404NotFound);
        }

        // CodeMirror writes its own style element, which carries the nonce.
        string nonce = RandomNumberGenerator.GetHexString(32);
        response.Headers.ContentSecurityPolicy = $"default-src 'none'; script-src 'nonce-{nonce}'; style-src 'self' 'nonce-{nonce}'; font-src 'self'; "
            + $"img-src {imageSources}; connect-src 'self'; base-uri 'none'; form-action 'none'; "
            + "frame-ancestors 'none'";
        response.Headers["Referrer-Policy"] = "same-origin";
        string root = WebUtility.HtmlEncode((request.PathBase + request.Path).ToUriComponent().TrimEnd('/'));
        string html = new StringBuilder(Encoding.UTF8.GetString(page.Content)).Replace("{{root}}", root)
            .Replace("{{nonce}}", nonce)
            .ToString();
        return TypedResults.Text(html, page.ContentType, Encoding.UTF8);
    }

    private IResult ServeAsset(string file, HttpResponse response)
    {
        response.Headers.CacheControl = "no-cache";
        return file != Page && assets.Value.TryGetValue(file, out Asset? asset)
            ? TypedResults.Bytes(asset.Content, asset.ContentType, entityTag: asset.Tag)
            : TypedResults.NotFound();
    }

    private sealed record Asset(byte[] Content, string ContentType, EntityTagHeaderValue Tag);
}
