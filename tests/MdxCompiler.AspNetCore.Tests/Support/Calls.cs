using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace MdxCompiler.AspNetCore.Tests.Support;

internal sealed record Answer(HttpStatusCode Status, string Text, HttpResponseMessage Response)
{
    public JsonNode Json => JsonNode.Parse(Text)!;

    public (HttpStatusCode Status, string? Code) Refusal => (Status, (string?)Json["diagnostics"]?[0]?["code"]);
}

internal static class Calls
{
    /// <summary>A client that talks to the address itself, whatever proxy the environment names.</summary>
    public static HttpClient ClientOf(Uri address) => new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = address, Timeout = TimeSpan.FromMinutes(5) };

    public static Task<Answer> Get(this HttpClient client, string path, params (string Name, string Value)[] headers) => client.Call(HttpMethod.Get, path, null, headers);

    public static Task<Answer> Post(this HttpClient client, string path, object? body, params (string Name, string Value)[] headers) =>
        client.Call(HttpMethod.Post, path, body, headers);

    public static async Task<Answer> Call(this HttpClient client, HttpMethod method, string path, object? body = null, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(method, path) { Content = body as HttpContent ?? (body is null ? null : JsonContent.Create(body)) };
        foreach ((string name, string value) in headers)
        {
            request.Headers.Add(name, value);
        }

        HttpResponseMessage response = await client.SendAsync(request);
        return new Answer(response.StatusCode, await response.Content.ReadAsStringAsync(), response);
    }

    /// <summary>One property of each item of an array, as text.</summary>
    public static string[] Each(this JsonNode? array, string property) => [.. array!.AsArray().Select(item => $"{item![property]}")];
}
