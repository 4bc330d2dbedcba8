namespace MdxCompiler.AspNetCore;

/// <summary>
/// Who may use the HTTP API, from where, and how much at once. Read once, when the routes are mapped.
/// </summary>
public sealed class MdxServerOptions
{
    /// <summary>
    /// The name of the host's authorization policy for all data. Without one, only the host's fallback policy applies.
    /// </summary>
    public string? ReadPolicy { get; set; }

    /// <summary>
    /// The name of the policy that changing the catalog takes as well. Without one, nobody can change it.
    /// </summary>
    public string? EditPolicy { get; set; }

    /// <summary>
    /// The names that the server goes by, such as <c>reports.example.com</c> or <c>*.example.com</c>, besides
    /// <c>localhost</c> and IP addresses. Any other <c>Host</c> is refused, which defeats DNS rebinding.
    /// </summary>
    public IList<string> AllowedHosts { get; } = [];

    /// <summary>
    /// Other sites whose pages may call the API, such as <c>https://app.example.com</c>. The host must set up CORS for
    /// them too.
    /// </summary>
    public IList<string> AllowedOrigins { get; } = [];

    /// <summary>
    /// Other sites that rich cells may load images from, as content security policy sources such as
    /// <c>https://img.example.com</c>.
    /// </summary>
    public IList<string> ImageSources { get; } = [];

    /// <summary>How many queries run at once; twice the number of processors by default.</summary>
    public int MaxConcurrentQueries { get; set; } = 2 * Environment.ProcessorCount;

    /// <summary>How many more may wait for their turn; 128 by default. Any beyond those get status 429.</summary>
    public int MaxQueuedQueries { get; set; } = 128;

    /// <summary>
    /// Gives the user, culture and parameters of a request's query. By default the user is the signed-in one.
    /// </summary>
    public Func<HttpContext, QueryOptions> GetQueryOptions { get; set; } = context =>
        context.User.Identity is { IsAuthenticated: true, Name: { } name }
            ? new QueryOptions { User = new QueryUser(name) { Name = name } }
            : QueryOptions.Default;

    /// <summary>Whether the workbench is served beside the API; true by default.</summary>
    public bool ServesWorkbench { get; set; } = true;
}
