using System.CommandLine;
using System.Net.Sockets;
using MdxCompiler.AspNetCore;
using MdxCompiler.Catalog;
using MdxCompiler.Cli.Serving;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Hosting;

namespace MdxCompiler.Cli.Commands;

internal static class ServeCommand
{
    public static Command Create()
    {
        var command = new Command("serve", "Serves the HTTP API and the workbench, on loopback unless told otherwise.");
        var model = new ModelOptions(command);
        var serving = new ServeOptions(command);
        command.SetAction(async (parsed, cancellationToken) =>
        {
            ServeSettings settings = serving.SettingsOf(parsed);
            if (settings.FindFault() is { } fault)
            {
                await Console.Error.WriteLineAsync(fault);
                return ExitCode.BadUsage;
            }

            return await RunAsync(await model.OpenCatalogAsync(parsed, cancellationToken), settings, cancellationToken);
        });
        return command;
    }

    private static async Task<int> RunAsync(
        MdxCatalog catalog, ServeSettings settings, CancellationToken cancellationToken)
    {
        await using WebApplication server = ServerFactory.Create(catalog, settings);
        try
        {
            await server.StartAsync(cancellationToken);
        }
        catch (Exception failure) when (failure is IOException or SocketException or InvalidOperationException)
        {
            await Console.Error.WriteLineAsync(
                $"Cannot listen on {string.Join(" and ", settings.Urls)}. "
                + $"{failure.Message} Choose another address with --urls.");
            return ExitCode.BadInput;
        }

        if (!MdxHosting.HasWorkbench)
        {
            await Console.Error.WriteLineAsync(
                "warning: This build has no workbench: it was made without Node.js or its npm packages. "
                + "Install Node.js 20 or later and build again. The HTTP API works without it.");
        }

        if (!settings.IsLoopback)
        {
            await Console.Error.WriteLineAsync(
                "warning: The token and the data travel unencrypted. Outside a network that you trust, "
                + "put a proxy with TLS in front.");
        }

        await Console.Error.WriteLineAsync($"Listening on {string.Join(" and ", server.Urls)} (Ctrl+C stops)");
        await server.WaitForShutdownAsync(cancellationToken);
        return ExitCode.Success;
    }
}
