using MdxCompiler.AspNetCore.Http;
using MdxCompiler.Catalog;
using MdxCompiler.Reports;
using Microsoft.Extensions.Options;

namespace MdxCompiler.AspNetCore;

/// <summary>What all the routes share.</summary>
internal sealed class MdxServer(MdxCatalog catalog, IOptions<MdxServerOptions> options) : IDisposable
{
    public MdxCatalog Catalog => catalog;

    public MdxEngine Engine => catalog.Engine;

    public MdxServerOptions Options => options.Value;

    public ReportRunner Reports { get; } = new(catalog.Engine);

    public WorkGate Queries { get; } = new(options.Value);

    /// <summary>
    /// For editor services and member lists, so that typing stays quick while slow queries fill the other gate.
    /// </summary>
    public WorkGate Lookups { get; } = new(options.Value);

    /// <summary>
    /// Room for the longest query that the engine takes with every character escaped, and for what comes with it.
    /// </summary>
    public long MaxRequestBytes => (6L * Engine.Options.Limits.MaxQueryLength) + (1 << 20);

    public void Dispose()
    {
        Queries.Dispose();
        Lookups.Dispose();
    }
}
