using MdxCompiler.AspNetCore;
using MdxCompiler.Catalog;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace MdxCompiler.Cli.Serving;

internal static class ServerFactory
{
    private const string Anyone = "anyone";
    private const string TokenHolder = "token holder";

    public static WebApplication Create(MdxCatalog catalog, ServeSettings settings)
    {
        // The empty builder reads no settings file and no variables, either of which could add an address that was
        // never checked.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel => kestrel.AddServerHeader = false)
            .UseUrls([.. settings.Urls]);
        builder.Logging.AddFilter(level => level >= LogLevel.Error)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None)
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        builder.Services.AddRoutingCore()
            .Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(1));
        builder.Services.AddSingleton(settings).AddAuthenticationCore(authentication =>
        {
            authentication.AddScheme<TokenAuthentication>(TokenAuthentication.Scheme, displayName: null);
            authentication.DefaultScheme = TokenAuthentication.Scheme;
        });
        builder.Services.AddAuthorizationBuilder()
            .AddPolicy(Anyone, policy => policy.RequireAssertion(_ => true))
            .AddPolicy(TokenHolder, policy => policy.RequireAuthenticatedUser());
        builder.Services.AddMdx(catalog, options => Configure(options, settings));

        WebApplication server = builder.Build();
        server.MapMdx();
        return server;
    }

    private static void Configure(MdxServerOptions options, ServeSettings settings)
    {
        options.ReadPolicy = settings.Token is null ? Anyone : TokenHolder;
        options.EditPolicy = settings.IsReadOnly ? null : options.ReadPolicy;
        options.MaxConcurrentQueries = settings.MaxQueries ?? options.MaxConcurrentQueries;
        options.MaxQueuedQueries = settings.MaxQueued ?? options.MaxQueuedQueries;
        foreach (string host in settings.KnownHosts)
        {
            options.AllowedHosts.Add(host);
        }

        foreach (string source in settings.ImageSources)
        {
            options.ImageSources.Add(source);
        }
    }
}
