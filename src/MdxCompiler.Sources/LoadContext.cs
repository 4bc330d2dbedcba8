using System.Data.Common;
using MdxCompiler.Building;
using MdxCompiler.Diagnostics;
using MdxCompiler.Sources.Tables;

namespace MdxCompiler.Sources;

/// <summary>One load of one model file: where its tables come from, and where its warnings and progress go.</summary>
internal sealed class LoadContext(string path, ITableSource tables, LoadOptions options, CancellationToken cancellation)
{
    public string Path => path;

    public ITableSource Tables => tables;

    public MdxException Error(string message, int line, int column) => new([new Diagnostic(Problems.InvalidModel(message), path, line, column)]);

    public void Warn(Problem problem, int line = 0) => options.OnWarning?.Invoke(new Diagnostic(problem, path, line));

    /// <summary>Runs a statement and streams its rows into a table's columns.</summary>
    public void Read(string name, string sql, TableReader table)
    {
        try
        {
            using DbCommand command = tables.CreateCommand(sql);
            using DbDataReader reader = command.ExecuteReader();
            table.Read(reader, options.Progress is { } progress ? new TableProgress(name, progress) : null, cancellation);
        }
        catch (DbException failure)
        {
            throw new MdxException([new Diagnostic(Problems.SourceFailed(failure.Message), name)], failure);
        }
    }

    private sealed class TableProgress(string table, IProgress<LoadProgress> progress) : IProgress<long>
    {
        public void Report(long value) => progress.Report(new LoadProgress(table, value));
    }
}
