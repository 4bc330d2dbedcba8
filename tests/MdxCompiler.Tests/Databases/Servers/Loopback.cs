using System.Net;
using System.Net.Sockets;

namespace MdxCompiler.Tests.Databases.Servers;

internal static class Loopback
{
    public const string Host = "127.0.0.1";

    /// <summary>Ports that were all free a moment ago.</summary>
    public static int[] FreePorts(int count)
    {
        TcpListener[] listeners = [.. Enumerable.Range(0, count).Select(_ => new TcpListener(IPAddress.Loopback, 0))];
        Array.ForEach(listeners, listener => listener.Start());
        int[] ports = [.. listeners.Select(listener => ((IPEndPoint)listener.LocalEndpoint).Port)];
        Array.ForEach(listeners, listener => listener.Dispose());
        return ports;
    }
}
