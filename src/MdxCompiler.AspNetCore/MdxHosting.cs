using System.Diagnostics.CodeAnalysis;
using MdxCompiler.AspNetCore.Http;
using MdxCompiler.AspNetCore.Routes;
using MdxCompiler.Catalog;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Extensions.DependencyInjection;

namespace MdxCompiler.AspNetCore;

/// <summary>Adds the HTTP API and the workbench to an ASP.NET Core application.</summary>
public static class MdxHosting
{
    /// <summary>Whether this build has the workbench. One that was made without Node.js serves the API alone.</summary>
    public static bool HasWorkbench => WorkbenchRoutes.IsBundled;

    /// <summary>Registers what <see cref="MapMdx"/> needs, and the catalog and its engine as singletons.</summary>
    /// <param name="services">The application's services.</param>
    /// <param name="catalog">The catalog to serve, with the cubes of its engine.</param>
    /// <param name="configure">Sets the policies and bounds.</param>
    public static IServiceCollection AddMdx(
        this IServiceCollection services, MdxCatalog catalog, Action<MdxServerOptions>? configure = null)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        services.AddOptions<MdxServerOptions>()
            .Configure(options => configure?.Invoke(options))
            .Validate(
                options => options is { MaxConcurrentQueries: > 0, MaxQueuedQueries: >= 0 },
                "MaxConcurrentQueries must be at least 1, and MaxQueuedQueries at least 0.")
            .Validate(
                options => options.ImageSources.All(WorkbenchRoutes.IsPolicySource),
                "Each of ImageSources must be one source, such as https://img.example.com.");
        ApiDocument.Register(services);
        return services.AddAuthorization()
            .AddSingleton(catalog)
            .AddSingleton(catalog.Engine)
            .AddSingleton<MdxServer>()
            .AddSingleton<SiteGuard>()
            .AddSingleton<Refusals>();
    }

    /// <summary>Serves the API under <c>api/</c> and the workbench at the root of <paramref name="prefix"/>.</summary>
    /// <returns>A builder for conventions on all the routes, such as <c>RequireCors</c>.</returns>
    /// <exception cref="InvalidOperationException"><see cref="AddMdx"/> has not been called.</exception>
    public static IEndpointConventionBuilder MapMdx(
        this IEndpointRouteBuilder endpoints, [StringSyntax("Route")] string prefix = "")
    {
        ArgumentNullException.ThrowIfNull(endpoints);
        MdxServer server = endpoints.ServiceProvider.GetService<MdxServer>()
            ?? throw new InvalidOperationException("Call services.AddMdx(catalog) before MapMdx().");
        SiteGuard guard = endpoints.ServiceProvider.GetRequiredService<SiteGuard>();
        Refusals refusals = endpoints.ServiceProvider.GetRequiredService<Refusals>();

        RouteGroupBuilder all = endpoints.MapGroup(prefix);
        RouteGroupBuilder api = all.MapGroup("api")
            .WithGroupName(ApiDocument.Name)
            .WithMetadata(new RequestSizeLimitAttribute(server.MaxRequestBytes));
        api.Around(guard.RequireSameSite).Around(refusals.Explain);
        RouteGroupBuilder reading = api.MapGroup("");
        if (server.Options.ReadPolicy is { } readPolicy)
        {
            reading.RequireAuthorization(readPolicy);
        }

        RouteGroupBuilder editing = reading.MapGroup("");
        EditGuard? editGuard = server.Options.EditPolicy is { } editPolicy ? new EditGuard(editPolicy) : null;
        editing.Around(editGuard is null
            ? (context, _) => refusals.Explain(context, _ => throw HttpProblems.ReadOnly())
            : editGuard.RequireEditor);

        ServerRoutes.Map(api, reading, editGuard);
        QueryRoutes.Map(reading, server);
        CubeRoutes.Map(reading, server);
        EditorRoutes.Map(reading, server);
        ReportRoutes.Map(reading, server);
        CatalogRoutes.Map(reading, editing, server.Catalog);
        if (server.Options.ServesWorkbench)
        {
            WorkbenchRoutes.Map(
                all.MapGroup("").ExcludeFromDescription().Around(guard.RequireKnownHost).Around(refusals.Explain),
                server.Options);
        }

        return all;
    }

    // Unlike an endpoint filter, this also surrounds the binding of parameters. A later call goes outside an earlier
    // one.
    private static RouteGroupBuilder Around(
        this RouteGroupBuilder group, Func<HttpContext, RequestDelegate, Task> middleware)
    {
        ((IEndpointConventionBuilder)group).Add(endpoint =>
        {
            RequestDelegate next = endpoint.RequestDelegate!;
            endpoint.RequestDelegate = context => middleware(context, next);
        });
        return group;
    }
}
