using System.Diagnostics;
using System.Text;
using MdxCompiler.Diagnostics;

namespace MdxCompiler.Catalog;

/// <summary>
/// Keeps a catalog in one JSON file. A writer takes a lock file beside it, writes a temporary file, flushes that to
/// disk and renames it over the old one. So readers need no lock, and a process killed at any point leaves the old text
/// or the new.
/// </summary>
public sealed class FileCatalogStore : ICatalogStore
{
    private static readonly UTF8Encoding StrictUtf8 =
        new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);
    private static readonly TimeSpan LockPatience = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan LockPollInterval = TimeSpan.FromMilliseconds(10);

    /// <summary>A store in this file, which is made on the first save.</summary>
    public FileCatalogStore(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        Name = Path.GetFullPath(path);
    }

    /// <summary>The file's full path.</summary>
    public string Name { get; }

    /// <summary>The default store of a model: <c>model.catalog.json</c> for <c>model.yaml</c>.</summary>
    public static FileCatalogStore Beside(string modelPath) => new(Path.ChangeExtension(modelPath, ".catalog.json"));

    /// <inheritdoc/>
    /// <exception cref="CatalogException">The file cannot be read, or is not text.</exception>
    public async Task<string?> ReadAsync(CancellationToken cancellationToken)
    {
        try
        {
            // Sharing deletion lets a writer rename over the file on Windows while it is being read.
            using var reader = new StreamReader(
                new FileStream(Name, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete),
                StrictUtf8,
                false);
            return await reader.ReadToEndAsync(cancellationToken).ConfigureAwait(false);
        }
        catch (Exception missing) when (missing is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
        catch (DecoderFallbackException failure)
        {
            throw Failure(Problems.StoreIsDamaged("It is not UTF-8 text."), failure);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw Failure(Problems.StoreFailed(failure.Message), failure);
        }
    }

    /// <inheritdoc/>
    /// <exception cref="CatalogException">
    /// The file cannot be written, or another writer has held the lock for ten seconds.
    /// </exception>
    public async Task<bool> TryReplaceAsync(string? expected, string text, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(text);
        try
        {
            string target = new FileInfo(Name) is { LinkTarget: not null } link
                ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName
                : Name;
            using FileStream held = await LockAsync(target, cancellationToken).ConfigureAwait(false);
            bool isUnchanged = await ReadAsync(cancellationToken).ConfigureAwait(false) == expected;
            if (isUnchanged)
            {
                Replace(target, StrictUtf8.GetBytes(text));
            }

            return isUnchanged;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw Failure(Problems.StoreFailed(failure.Message), failure);
        }
    }

    // The system frees the lock when its holder dies. The file stays, since deleting it would let two writers lock
    // different ones.
    private static async Task<FileStream> LockAsync(string target, CancellationToken cancellationToken)
    {
        string path = $"{target}.lock";
        long start = Stopwatch.GetTimestamp();
        while (true)
        {
            try
            {
                return File.Exists(path) ? OpenLock(path) : CreateLock(path, target);
            }
            catch (IOException) when (File.Exists(path) && Stopwatch.GetElapsedTime(start) < LockPatience)
            {
                await Task.Delay(LockPollInterval, cancellationToken).ConfigureAwait(false);
            }
        }
    }

    private static FileStream CreateLock(string path, string target)
    {
        var file = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.None);
        try
        {
            FileOwnership.Copy(target, file.SafeFileHandle);
            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private static FileStream OpenLock(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.None);
        }
        catch (UnauthorizedAccessException)
        {
            // Another user made it. Reading is enough to lock a file, except on network file systems.
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.None);
        }
    }

    private static void Replace(string target, byte[] bytes)
    {
        string temporary = $"{target}.tmp";
        File.Delete(temporary);
        using (var file = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.Read))
        {
            FileOwnership.Copy(target, file.SafeFileHandle);
            file.Write(bytes);
            file.Flush(flushToDisk: true);
        }

        File.Move(temporary, target, overwrite: true);
        DirectoryFlush.Try(Path.GetDirectoryName(target)!);
    }

    private CatalogException Failure(Problem problem, Exception cause) =>
        new(CatalogFailure.Store, [new Diagnostic(problem, Name)], cause);
}
