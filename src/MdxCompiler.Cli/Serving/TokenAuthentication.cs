using System.Net.Http.Headers;
using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;

namespace MdxCompiler.Cli.Serving;

/// <summary>
/// Signs in a request that carries the server's token. ASP.NET Core makes one of these for each request.
/// </summary>
internal sealed class TokenAuthentication(ServeSettings settings) : IAuthenticationHandler
{
    public const string Scheme = "Bearer";

    private const string Refusal = "This server needs its token, in the header 'Authorization: Bearer TOKEN'.";

    private HttpContext context = null!;

    public Task InitializeAsync(AuthenticationScheme scheme, HttpContext context)
    {
        this.context = context;
        return Task.CompletedTask;
    }

    public Task<AuthenticateResult> AuthenticateAsync() => Task.FromResult(
        HasToken()
            ? AuthenticateResult.Success(
                new AuthenticationTicket(new ClaimsPrincipal(new ClaimsIdentity(Scheme)), Scheme))
            : AuthenticateResult.NoResult());

    public Task ChallengeAsync(AuthenticationProperties? properties)
    {
        context.Response.StatusCode = StatusCodes.Status401Unauthorized;
        context.Response.Headers.WWWAuthenticate = Scheme;
        return context.Response.WriteAsJsonAsync(
            new
            {
                error = $"MDX8008: {Refusal}",
                diagnostics = new[]
            {
                new { code = "MDX8008", severity = "Error", message = Refusal }
            }
            });
    }

    public Task ForbidAsync(AuthenticationProperties? properties) => ChallengeAsync(properties);

    // Hashes are of one length, so the time that comparing them takes tells nothing of the token.
    private static byte[] HashOf(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    private bool HasToken() => settings.Token is { } token
        && AuthenticationHeaderValue.TryParse(
            context.Request.Headers.Authorization, out AuthenticationHeaderValue? header)
        && header.Scheme.Equals(Scheme, StringComparison.OrdinalIgnoreCase)
        && CryptographicOperations.FixedTimeEquals(HashOf(header.Parameter ?? ""), HashOf(token));
}
