namespace MdxCompiler.Catalog;

/// <summary>
/// Keeps a catalog's text, which the catalog itself formats and checks. Several catalogs, in several processes, may
/// share a store. In a database it is one row and <c>UPDATE ... WHERE text = @expected</c>.
/// </summary>
public interface ICatalogStore
{
    /// <summary>What messages call the store, such as a file's path.</summary>
    string Name { get; }

    /// <summary>The text that was saved last, or null if none has been.</summary>
    Task<string?> ReadAsync(CancellationToken cancellationToken);

    /// <summary>
    /// Saves <paramref name="text"/>, wholly or not at all, provided that the store still holds
    /// <paramref name="expected"/>.
    /// </summary>
    /// <returns>False, with nothing changed, if it holds anything else.</returns>
    Task<bool> TryReplaceAsync(string? expected, string text, CancellationToken cancellationToken);
}

/// <summary>The store of a catalog that need not outlive its process.</summary>
internal sealed class MemoryCatalogStore : ICatalogStore
{
    private readonly Lock replacing = new();
    private volatile string? saved;

    public string Name => "memory";

    public Task<string?> ReadAsync(CancellationToken cancellationToken) => Task.FromResult(saved);

    public Task<bool> TryReplaceAsync(string? expected, string text, CancellationToken cancellationToken)
    {
        lock (replacing)
        {
            bool isUnchanged = saved == expected;
            saved = isUnchanged ? text : saved;
            return Task.FromResult(isUnchanged);
        }
    }
}
