using MdxCompiler.Diagnostics;
using MdxCompiler.Sources.Mondrian;
using MdxCompiler.Sources.Tables;
using MdxCompiler.Sources.Yaml;

namespace MdxCompiler.Sources;

/// <summary>Loads cubes from a model file: a YAML model or a Mondrian 3 schema.</summary>
public static class ModelFile
{
    /// <summary>Loads a model's data and makes an engine over it, warming the compiler meanwhile.</summary>
    /// <exception cref="MdxException">The model or its data is invalid or cannot be read.</exception>
    public static async Task<MdxEngine> LoadAsync(string path, LoadOptions? options = null, CancellationToken cancellationToken = default)
    {
        _ = MdxEngine.WarmUpAsync();
        return new MdxEngine(await ReadCubesAsync(path, options, cancellationToken).ConfigureAwait(false), options?.Engine);
    }

    /// <summary>Loads a model's data afresh, for <see cref="MdxEngine.Refresh"/>.</summary>
    /// <exception cref="MdxException">The model or its data is invalid or cannot be read.</exception>
    public static Task<IReadOnlyList<Cube>> ReadCubesAsync(string path, LoadOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return Task.Run(() => ReadCubes(path, options ?? new LoadOptions(), cancellationToken), cancellationToken);
    }

    private static IReadOnlyList<Cube> ReadCubes(string path, LoadOptions options, CancellationToken cancellationToken)
    {
        if (!File.Exists(path))
        {
            throw new MdxException(Problems.SourceFailed($"There is no file '{path}'."));
        }

        using var tables = new FileTables(Path.GetDirectoryName(Path.GetFullPath(path))!);
        var load = new LoadContext(path, tables, options, cancellationToken);
        return Path.GetExtension(path).Equals(".xml", StringComparison.OrdinalIgnoreCase) ? SchemaLoader.Load(load) : YamlModelLoader.Load(load);
    }
}
