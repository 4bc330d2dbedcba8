using System.Text.Json.Serialization;
using MdxCompiler.Diagnostics;

namespace MdxCompiler.Catalog;

/// <summary>Why a catalog refused, in terms that a server can turn into a status code.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<CatalogFailure>))]
public enum CatalogFailure
{
    /// <summary>A name, formula or report is invalid, or would make another so.</summary>
    Invalid,

    /// <summary>There is no such cube, member or report.</summary>
    NotFound,

    /// <summary>The name is taken, or someone else has changed the member or report.</summary>
    Conflict,

    /// <summary>Other members or reports use the member.</summary>
    InUse,

    /// <summary>The member is predefined.</summary>
    ReadOnly,

    /// <summary>The store is damaged, is of a later format, or cannot be reached.</summary>
    Store,
}

/// <summary>A catalog refused a request. Nothing has changed.</summary>
public sealed class CatalogException : MdxException
{
    internal CatalogException(CatalogFailure failure, IEnumerable<Diagnostic> diagnostics, Exception? cause = null)
        : base(diagnostics, cause) => Failure = failure;

    internal CatalogException(CatalogFailure failure, Problem problem)
        : this(failure, [new Diagnostic(problem)])
    {
    }

    /// <summary>The kind of refusal; the diagnostics have the details.</summary>
    public CatalogFailure Failure { get; }
}
