using System.Collections.Concurrent;
using MdxCompiler.Sources;
using MdxCompiler.Tests.Databases.Servers;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Databases;

internal enum Store
{
    Parquet,
    PostgreSql,
    ClickHouse,
    CurrentClickHouse,
    DuckDb,
    MariaDb,
    Sqlite,
}

/// <summary>The servers that the tests of this folder share. Each starts when it is first wanted, with the demo's tables in it.</summary>
[SetUpFixture]
[NonParallelizable] // The fixtures here share the tables of each backend.
internal sealed class Backends
{
    /// <summary>The category of the tests that need a database server; <c>.ci/databases</c> installs those.</summary>
    public const string Category = "Database";

    private static readonly ConcurrentDictionary<Store, Lazy<Backend>> Started = [];

    public static Backend Of(Store store) => Started.GetOrAdd(store, _ => new Lazy<Backend>(() => Start(store))).Value;

    /// <summary>Writes a model beside a backend's files, and gives its path.</summary>
    public static string Write(Backend backend, string model)
    {
        string path = Path.Combine(backend.Folder.FullName, $"{Guid.NewGuid():N}.{(model.StartsWith('<') ? "xml" : "yaml")}");
        File.WriteAllText(path, model);
        return path;
    }

    public static MdxEngine Load(Backend backend, string model, LoadOptions options) =>
        new(ModelFile.ReadCubesAsync(Write(backend, model), options with { Database = options.Database ?? backend.Database }).GetAwaiter().GetResult(),
            options.Engine ?? Demo.Options);

    public static string DemoModel(Store store) => File.ReadAllText(Demo.ModelPath).Replace(".csv", store == Store.Parquet ? ".parquet" : ".csv", StringComparison.Ordinal);

    [OneTimeTearDown]
    public void StopAll()
    {
        foreach (Lazy<Backend> backend in Started.Values.Where(backend => backend.IsValueCreated))
        {
            backend.Value.Dispose();
        }
    }

    private static Backend Start(Store store)
    {
        Backend backend = store switch
        {
            Store.Parquet => new ParquetBackend(),
            Store.PostgreSql => new PostgreSqlBackend(),
            Store.CurrentClickHouse => new CurrentClickHouseBackend(),
            Store.DuckDb => new DuckDbBackend(),
            Store.MariaDb => new MariaDbBackend(),
            Store.Sqlite => new SqliteBackend(),
            _ => new ClickHouseBackend(),
        };
        try
        {
            const string Money = "'DECIMAL(9, 2)'";
            backend.Create("sales", $"FROM read_csv('{Repository.PathOf("samples/demo/sales.csv")}', types = {{'Sales': {Money}, 'Cost': {Money}, 'List price': {Money}}})");
            backend.Create("issues", $"FROM read_csv('{Repository.PathOf("samples/demo/issues.csv")}')");
            return backend;
        }
        catch
        {
            backend.Dispose();
            throw;
        }
    }
}
