// Serves a generated cube on loopback and queries it over 64 connections while it is refreshed and edited. Every answer
// is checked. An empty route that returns as many bytes is the baseline.
using System.Globalization;
using MdxCompiler;
using MdxCompiler.AspNetCore;
using MdxCompiler.Catalog;
using MdxCompiler.LoadRun;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;

const int MaxSeconds = 300;
const string Anyone = "anyone";

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
int seconds = 20;
if (args.Length > 1
    || (args is [var given] && !(int.TryParse(given, out seconds) && seconds is >= 1 and <= MaxSeconds)))
{
    Console.Error.WriteLine($"The only argument is the number of seconds to measure, from 1 to {MaxSeconds}.");
    return 2;
}

var data = new Orders();
MdxCatalog catalog = await MdxCatalog.OpenAsync(new MdxEngine([data.Build(generation: 1)]));
WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
builder.Services.AddRoutingCore()
    .AddAuthorizationBuilder()
    .AddPolicy(Anyone, policy => policy.RequireAssertion(_ => true));
builder.Services.AddMdx(catalog, options => options.EditPolicy = Anyone);
await using WebApplication server = builder.Build();
server.MapMdx();
var emptyRoute = new EmptyRoute();
emptyRoute.Map(server);
await server.StartAsync();

using var load = new Load(new Uri(server.Urls.Single()), catalog.Engine, data);
Tally warmUp = await load.RunAsync(TimeSpan.FromSeconds(Math.Min(seconds, 5)));
Tally measured = await load.RunAsync(TimeSpan.FromSeconds(seconds));
await load.RunAsync(emptyRoute, TimeSpan.FromSeconds(1));
Tally baseline = await load.RunAsync(emptyRoute, TimeSpan.FromSeconds(seconds / 2.0));
Console.WriteLine(
    $"{Load.Connections} connections, {Orders.Count:N0} facts, "
    + $"client and server in one process on {Environment.ProcessorCount} processors");
Console.WriteLine($"Warm-up:  {warmUp}\nMeasured: {measured}\nBaseline: {baseline}");
Console.WriteLine(
    $"Queries run at {measured.PerSecond / baseline.PerSecond:P0} of the rate of an empty route "
    + $"that returns {emptyRoute.Answer.Length:N0} bytes.");
return warmUp.IsClean && measured.IsClean && baseline.IsClean && measured.Right > 0 ? 0 : 1;
