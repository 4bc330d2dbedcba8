using System.Net;
using Microsoft.AspNetCore.Http;

namespace MdxCompiler.Cli.Serving;

/// <summary>Where and for whom <c>mdx serve</c> listens.</summary>
internal sealed record ServeSettings(IReadOnlyList<string> Urls)
{
    public const string TokenVariable = "MDX_TOKEN";

    // Guesses are not throttled, so the token must be too long to guess.
    private const int MinTokenLength = 16;

    public string? Token { get; init; }

    public bool IsReadOnly { get; init; }

    public IReadOnlyList<string> AllowedHosts { get; init; } = [];

    public IReadOnlyList<string> ImageSources { get; init; } = [];

    public int? MaxQueries { get; init; }

    public int? MaxQueued { get; init; }

    /// <summary>Kestrel takes any name but localhost to mean every interface, whatever that name resolves to.</summary>
    public bool IsLoopback => Hosts.All(host =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out IPAddress? address) && IPAddress.IsLoopback(address)));

    /// <summary>The names that requests may have in <c>Host</c>, besides localhost and IP addresses.</summary>
    public IEnumerable<string> KnownHosts =>
        Hosts.Where(host => host is not ("*" or "+") && !IPAddress.TryParse(host, out _)).Concat(AllowedHosts);

    private IEnumerable<string> Hosts => Urls.Select(url => BindingAddress.Parse(url).Host);

    /// <summary>Why the server must not start, if so.</summary>
    public string? FindFault() => this switch
    {
        _ when Urls.Count == 0 || !Urls.All(IsHttpAddress) =>
            "--urls takes addresses such as http://localhost:5080, without a path. For TLS, put a proxy in front.",
        { Token: null } when !IsLoopback =>
            $"Other machines could reach {string.Join(" or ", Urls)}, so it needs a token. Set {TokenVariable} or pass --token.",
        { Token: null, AllowedHosts.Count: > 0 } =>
            $"--allow-host is for a server that other machines reach, so it needs a token. Set {TokenVariable} or pass --token.",
        { Token: { } token } when token.Length < MinTokenLength || token.Any(letter => letter is <= ' ' or > '~') =>
            $"The token must be at least {MinTokenLength} ASCII characters without spaces. 'openssl rand -hex 16' makes a good one.",
        _
            when !ImageSources.All(source =>
                Uri.IsWellFormedUriString(source, UriKind.Absolute)
                && source.All(letter => letter is <= '~' and not (';' or ','))) =>
            "--allow-images takes a site such as https://img.example.com.",
        { MaxQueries: < 1 } or { MaxQueued: < 0 } => "--max-queries must be at least 1, and --max-queued at least 0.",
        _ => null,
    };

    private static bool IsHttpAddress(string url)
    {
        try
        {
            return BindingAddress.Parse(url)
                is { Scheme: "http", PathBase: "", IsUnixPipe: false, IsNamedPipe: false, Port: >= IPEndPoint.MinPort and <= IPEndPoint.MaxPort };
        }
        catch (FormatException)
        {
            return false;
        }
    }
}
