using MdxCompiler.Sources.Tables;

namespace MdxCompiler.Sources;

/// <summary>One load of one model file.</summary>
internal sealed record LoadContext(string Path, ITableSource Tables, LoadMonitor Monitor)
{
    /// <summary>Whether cubes leave their facts where they are, unless the model says otherwise.</summary>
    public bool PushDown { get; init; }
}
