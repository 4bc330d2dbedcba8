using MdxCompiler.Diagnostics;
using MdxCompiler.Sources.Databases;
using MdxCompiler.Sources.Mondrian;
using MdxCompiler.Sources.Tables;
using MdxCompiler.Sources.Yaml;

namespace MdxCompiler.Sources;

/// <summary>
/// Loads cubes from a model file: a YAML model, a Mondrian 3 schema, or a bare CSV, Parquet or Excel file.
/// </summary>
public static class ModelFile
{
    /// <summary>Loads a model's data and makes an engine over it, warming the compiler meanwhile.</summary>
    /// <exception cref="MdxException">The model or its data is invalid or cannot be read.</exception>
    public static async Task<MdxEngine> LoadAsync(
        string path, LoadOptions? options = null, CancellationToken cancellationToken = default)
    {
        _ = MdxEngine.WarmUpAsync();
        return new MdxEngine(
            await ReadCubesAsync(path, options, cancellationToken).ConfigureAwait(false), options?.Engine);
    }

    /// <summary>Loads a model's data afresh, for <see cref="MdxEngine.Refresh"/>.</summary>
    /// <exception cref="MdxException">The model or its data is invalid or cannot be read.</exception>
    public static Task<IReadOnlyList<Cube>> ReadCubesAsync(
        string path, LoadOptions? options = null, CancellationToken cancellationToken = default) =>
        Run(path, options, ReadCubes, cancellationToken);

    /// <summary>
    /// Writes the YAML model that a bare CSV, Parquet or Excel file stands for, as a start for one's own.
    /// </summary>
    /// <exception cref="MdxException">The file is invalid, ambiguous or cannot be read.</exception>
    public static Task<string> InferAsync(
        string path, LoadOptions? options = null, CancellationToken cancellationToken = default) =>
        Run(path, options, (load, files) => IsModel(path)
            ? throw new Place(path).Error(
                "This is a model already. A model is inferred from a CSV, Parquet or Excel file.")
            : InferredModel.Of(path, files), cancellationToken);

    private static bool IsSchema(string path) => Path.GetExtension(path).ToUpperInvariant() is ".XML";

    private static bool IsModel(string path) => IsSchema(path) || YamlDocumentReader.IsYaml(path);

    private static IReadOnlyList<Cube> ReadCubes(LoadContext load, FileTables files) => IsSchema(load.Path)
        ? SchemaLoader.Load(load)
        : YamlModelLoader.Load(
            load,
            YamlDocumentReader.IsYaml(load.Path)
                ? YamlDocumentReader.Read(load.Path, load.Monitor)
                : InferredModel.Parse(load.Path, files));

    private static Task<T> Run<T>(
        string path, LoadOptions? options, Func<LoadContext, FileTables, T> work, CancellationToken cancellationToken)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return Task.Run(Work, cancellationToken);

        T Work()
        {
            if (!File.Exists(path))
            {
                throw new MdxException(Problems.SourceFailed(
                    Directory.Exists(path)
                        ? $"'{path}' is a folder. Name a model or a data file."
                        : $"There is no file '{path}'."));
            }

            var monitor = new LoadMonitor(options ?? new LoadOptions(), cancellationToken);
            using var files = new FileTables(Path.GetDirectoryName(Path.GetFullPath(path))!, monitor);
            ITableSource tables = options?.Database is { } database && IsModel(path)
                ? new DatabaseTables(database, files)
                : files;
            try
            {
                return work(new LoadContext(path, tables, monitor) { PushDown = options?.PushDown == true }, files);
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                throw new MdxException(Problems.SourceFailed(failure.Message), failure);
            }
        }
    }
}
