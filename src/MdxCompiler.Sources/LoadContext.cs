using MdxCompiler.Sources.Tables;

namespace MdxCompiler.Sources;

/// <summary>One load of one model file.</summary>
internal sealed record LoadContext(string Path, ITableSource Tables, LoadMonitor Monitor);
