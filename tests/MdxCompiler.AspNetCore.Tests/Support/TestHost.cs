using System.Security.Claims;
using System.Text.Json;
using MdxCompiler.Catalog;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace MdxCompiler.AspNetCore.Tests.Support;

/// <summary>A host application on a free loopback port. The header X-User signs in; anyone signed in is a reader, and only "editor" an editor.</summary>
internal sealed class TestHost(WebApplication application, MdxCatalog catalog, string prefix) : IAsyncDisposable
{
    public const string Anyone = "anyone";
    public const string Readers = "readers";
    public const string Editors = "editors";
    public const string UserHeader = "X-User";

    public MdxCatalog Catalog => catalog;

    /// <summary>Every route that is mapped, whether or not the OpenAPI document has it.</summary>
    public IEnumerable<(HttpMethod Method, string Path)> Routes =>
        from source in ((IEndpointRouteBuilder)application).DataSources
        from endpoint in source.Endpoints.OfType<RouteEndpoint>()
        from method in endpoint.Metadata.GetRequiredMetadata<IHttpMethodMetadata>().HttpMethods
        select (HttpMethod.Parse(method), $"/{endpoint.RoutePattern.RawText?.Trim('/')}");

    public HttpClient Client { get; } = Calls.ClientOf(new Uri($"{application.Urls.Single()}{prefix}/"));

    public static async Task<TestHost> StartAsync(
        Action<MdxServerOptions>? configure = null,
        MdxEngine? engine = null,
        string prefix = "",
        ICatalogStore? store = null,
        Action<AuthorizationOptions>? addPolicies = null,
        Action<IEndpointConventionBuilder>? addConventions = null)
    {
        MdxCatalog catalog = await MdxCatalog.OpenAsync(engine ?? new MdxEngine([Shop.Build()]), store);
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRoutingCore().AddAuthenticationCore(options =>
        {
            options.AddScheme<HeaderAuthentication>(UserHeader, displayName: null);
            options.DefaultScheme = UserHeader;
        });
        builder.Services.AddAuthorizationBuilder()
            .AddPolicy(Anyone, policy => policy.RequireAssertion(_ => true))
            .AddPolicy(Readers, policy => policy.RequireAuthenticatedUser())
            .AddPolicy(Editors, policy => policy.RequireUserName("editor"));
        builder.Services.Configure<AuthorizationOptions>(options => addPolicies?.Invoke(options));

        // The host's own taste in JSON must not show in any answer.
        builder.Services.ConfigureHttpJsonOptions(json => json.SerializerOptions.PropertyNamingPolicy = prefix == "" ? JsonNamingPolicy.CamelCase : JsonNamingPolicy.SnakeCaseUpper);
        builder.Services.AddMdx(catalog, configure ?? (options => options.EditPolicy = Anyone));
        WebApplication application = builder.Build();
        IEndpointConventionBuilder routes = application.MapMdx(prefix);
        addConventions?.Invoke(routes);
        await application.StartAsync();
        return new TestHost(application, catalog, prefix);
    }

    public async ValueTask DisposeAsync()
    {
        Client.Dispose();
        await application.DisposeAsync();
    }

    private sealed class HeaderAuthentication : IAuthenticationHandler
    {
        private HttpContext context;

        public Task InitializeAsync(AuthenticationScheme scheme, HttpContext context) => Task.FromResult(this.context = context);

        public Task<AuthenticateResult> AuthenticateAsync() => Task.FromResult(context.Request.Headers[UserHeader] is [{ } name]
            ? AuthenticateResult.Success(new AuthenticationTicket(new ClaimsPrincipal(new ClaimsIdentity([new Claim(ClaimTypes.Name, name)], UserHeader)), UserHeader))
            : AuthenticateResult.NoResult());

        public Task ChallengeAsync(AuthenticationProperties? properties) => Task.FromResult(context.Response.StatusCode = StatusCodes.Status401Unauthorized);

        public Task ForbidAsync(AuthenticationProperties? properties) => Task.FromResult(context.Response.StatusCode = StatusCodes.Status403Forbidden);
    }
}
