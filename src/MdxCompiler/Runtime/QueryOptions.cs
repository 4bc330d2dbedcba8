using System.Globalization;

namespace MdxCompiler;

/// <summary>What a caller passes with one run of a query.</summary>
public sealed record QueryOptions
{
    /// <summary>No parameters, no user, and the engine's culture.</summary>
    public static QueryOptions Default { get; } = new();

    /// <summary>Values for the query's <c>Parameter</c> calls, by name. Changing them never recompiles.</summary>
    public IReadOnlyDictionary<string, object?> Parameters { get; init; } = ImmutableDictionary<string, object?>.Empty;

    /// <summary>Who is asking, for <c>CurrentUser()</c> and its kin.</summary>
    public QueryUser? User { get; init; }

    /// <summary>The culture of formatted values, in place of the engine's.</summary>
    public CultureInfo? Culture { get; init; }
}

/// <summary>
/// The person that a query runs for. The engine only passes this on to formulas; it enforces no access.
/// </summary>
/// <param name="key">What <c>CurrentUser()</c> gives.</param>
public sealed class QueryUser(string key)
{
    /// <summary>What <c>CurrentUser()</c> gives.</summary>
    public string Key { get; } = key;

    /// <summary>What <c>CurrentUserName()</c> gives.</summary>
    public string? Name { get; init; }

    /// <summary>What <c>CurrentUserEmail()</c> gives.</summary>
    public string? Email { get; init; }
}
