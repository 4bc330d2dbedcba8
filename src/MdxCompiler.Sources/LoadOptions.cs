namespace MdxCompiler.Sources;

/// <summary>How a model is loaded.</summary>
public sealed record LoadOptions
{
    /// <summary>The options of the engine that <see cref="ModelFile.LoadAsync"/> makes.</summary>
    public MdxEngineOptions? Engine { get; init; }

    /// <summary>
    /// Where the tables of a YAML model or a Mondrian schema are; by default they are files beside it.
    /// </summary>
    public Database? Database { get; init; }

    /// <summary>
    /// Whether cubes leave their facts in the <see cref="Database"/>, or in their Parquet files, and load only their
    /// members. A YAML cube's own <c>pushDown</c> overrides this.
    /// </summary>
    public bool PushDown { get; init; }

    /// <summary>
    /// Told of each SELECT before it is sent to a database: while loading and, with push-down, by any thread that runs
    /// a query.
    /// </summary>
    public Action<string>? OnStatement { get; init; }

    /// <summary>Told now and then how far a table has been read.</summary>
    public IProgress<LoadProgress>? Progress { get; init; }

    /// <summary>
    /// Told of all that is loaded otherwise than it is written, such as a schema element that is not honoured.
    /// </summary>
    public Action<Diagnostic>? OnWarning { get; init; }
}

/// <summary>How far loading has come.</summary>
/// <param name="Table">The table or file being read.</param>
/// <param name="Rows">The number of its rows read so far.</param>
public readonly record struct LoadProgress(string Table, long Rows);
