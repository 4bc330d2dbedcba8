namespace MdxCompiler.Sources;

/// <summary>How a model is loaded.</summary>
public sealed record LoadOptions
{
    /// <summary>The options of the engine that <see cref="ModelFile.LoadAsync"/> makes.</summary>
    public MdxEngineOptions? Engine { get; init; }

    /// <summary>Told now and then how far a table has been read.</summary>
    public IProgress<LoadProgress>? Progress { get; init; }

    /// <summary>Told of all that is loaded otherwise than it is written, such as a schema element that is not honoured.</summary>
    public Action<Diagnostic>? OnWarning { get; init; }
}

/// <summary>How far loading has come.</summary>
/// <param name="Table">The table or file being read.</param>
/// <param name="Rows">The number of its rows read so far.</param>
public readonly record struct LoadProgress(string Table, long Rows);
