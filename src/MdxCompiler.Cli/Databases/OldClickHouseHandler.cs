using System.IO.Compression;
using System.IO.Pipelines;
using System.Text.Json;

namespace MdxCompiler.Cli.Databases;

/// <summary>
/// Lets the ClickHouse driver read from a server that lacks its format, such as Debian's 18.16. That format is
/// RowBinary after a header of names and types, so the header is made here from the server's description of the
/// statement. Other servers never notice.
/// </summary>
internal sealed class OldClickHouseHandler(HttpMessageHandler inner) : DelegatingHandler(inner)
{
    private const string DriverFormat = "RowBinaryWithNamesAndTypes";

    private volatile bool isOld;

    protected override async Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request, CancellationToken cancellationToken)
    {
        await request.Content!.LoadIntoBufferAsync(cancellationToken);
        if (!isOld)
        {
            HttpResponseMessage response = await base.SendAsync(request, cancellationToken);
            if (response.IsSuccessStatusCode
                || !(await TextOf(response.Content, cancellationToken)).Contains(
                    $"Unknown format {DriverFormat}", StringComparison.Ordinal))
            {
                return response;
            }

            response.Dispose();
            isOld = true;
        }

        string sql = await TextOf(request.Content, cancellationToken);
        byte[] header = [];
        if (!sql.StartsWith("KILL", StringComparison.Ordinal))
        {
            HttpResponseMessage description =
                await SendAsync(request, $"DESCRIBE ({sql}\n)", "JSONCompact", cancellationToken);
            if (!description.IsSuccessStatusCode)
            {
                return description;
            }

            using (description)
            {
                header = HeaderOf(await TextOf(description.Content, cancellationToken));
            }
        }

        HttpResponseMessage rows = await SendAsync(request, sql, "RowBinary", cancellationToken);
        if (rows.IsSuccessStatusCode)
        {
            var pipe = new Pipe();
            _ = CopyAsync(header, rows.Content, pipe.Writer);
            rows.Content = new StreamContent(pipe.Reader.AsStream());
        }

        return rows;
    }

    private static async Task<string> TextOf(HttpContent content, CancellationToken cancellationToken)
    {
        Stream bytes = new MemoryStream(await content.ReadAsByteArrayAsync(cancellationToken));
        using var text = new StreamReader(
            content.Headers.ContentEncoding.Contains("gzip")
                ? new GZipStream(bytes, CompressionMode.Decompress)
                : bytes);
        return await text.ReadToEndAsync(cancellationToken);
    }

    // The number of columns, their names and their types. BinaryWriter gives lengths as ClickHouse does.
    private static byte[] HeaderOf(string description)
    {
        JsonElement[] columns = [.. JsonElement.Parse(description).GetProperty("data").EnumerateArray()];
        using var header = new MemoryStream();
        using var writer = new BinaryWriter(header);
        writer.Write7BitEncodedInt(columns.Length);
        Array.ForEach(columns, column => writer.Write(column[0].GetString()!));
        Array.ForEach(columns, column => writer.Write(column[1].GetString()!));
        return header.ToArray();
    }

    // A failure goes to the reader, who must not take it for the end of the rows.
    private static async Task CopyAsync(byte[] header, HttpContent rows, PipeWriter writer)
    {
        using (rows)
        {
            try
            {
                await writer.WriteAsync(header);
                await (await rows.ReadAsStreamAsync()).CopyToAsync(writer);
                await writer.CompleteAsync();
            }
            catch (Exception failure)
            {
                await writer.CompleteAsync(failure);
            }
        }
    }

    private async Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage original, string sql, string format, CancellationToken cancellationToken)
    {
        using var request = new HttpRequestMessage(
            HttpMethod.Post, original.RequestUri!.AbsoluteUri.Replace(DriverFormat, format, StringComparison.Ordinal));
        request.Content = new StringContent(sql);
        foreach ((string name, IEnumerable<string> values) in original.Headers.Where(header =>
            header.Key != "Accept-Encoding"))
        {
            request.Headers.TryAddWithoutValidation(name, values);
        }

        return await base.SendAsync(request, cancellationToken);
    }
}
