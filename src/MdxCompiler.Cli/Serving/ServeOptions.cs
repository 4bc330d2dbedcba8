using System.CommandLine;

namespace MdxCompiler.Cli.Serving;

/// <summary>The options of <c>mdx serve</c>.</summary>
internal sealed class ServeOptions
{
    private readonly Option<string> urls = new("--urls")
    {
        Description = "Where to listen; several are separated by semicolons. Any address but loopback needs a token.",
        DefaultValueFactory = _ => "http://localhost:5080",
    };

    private readonly Option<string?> token =
        new("--token")
        {
            Description =
                "The bearer token that requests must carry. "
                + $"{ServeSettings.TokenVariable} keeps it out of the process list."
        };
    private readonly Option<bool> readOnly =
        new("--read-only") { Description = "Refuses every change to the saved members and reports." };
    private readonly Option<string[]> hosts =
        new("--allow-host")
        {
            Description = "A further name that the server goes by. May be repeated.",
            HelpName = "NAME"
        };
    private readonly Option<string[]> images =
        new("--allow-images")
        {
            Description = "A site that HTML cells may load images from. May be repeated.",
            HelpName = "URL"
        };
    private readonly Option<int?> maxQueries =
        new("--max-queries")
        {
            Description = "How many queries run at once; twice the processors by default.",
            HelpName = "COUNT"
        };
    private readonly Option<int?> maxQueued =
        new("--max-queued")
        {
            Description = "How many more may wait before status 429; 128 by default.",
            HelpName = "COUNT"
        };

    public ServeOptions(Command command)
    {
        foreach (Option option in (Option[])[urls, token, readOnly, hosts, images, maxQueries, maxQueued])
        {
            command.Add(option);
        }
    }

    public ServeSettings SettingsOf(ParseResult parsed) =>
        new(
            parsed.GetRequiredValue(urls)
                .Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
        {
            Token = parsed.GetValue(token)
                ?? (Environment.GetEnvironmentVariable(ServeSettings.TokenVariable) is { Length: > 0 } given
                    ? given
                    : null),
            IsReadOnly = parsed.GetValue(readOnly),
            AllowedHosts = parsed.GetValue(hosts) ?? [],
            ImageSources = parsed.GetValue(images) ?? [],
            MaxQueries = parsed.GetValue(maxQueries),
            MaxQueued = parsed.GetValue(maxQueued),
        };
}
