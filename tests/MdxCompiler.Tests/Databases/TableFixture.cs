using System.Collections.Concurrent;
using System.Globalization;
using MdxCompiler.Sources;
using MdxCompiler.Tests.Databases.Servers;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Databases;

/// <summary>Loads models from one backend, and keeps their warnings and statements.</summary>
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
internal abstract class TableFixture(Store store)
{
    protected Store Store => store;

    protected Backend Backend => Backends.Of(store);

    protected List<Diagnostic> Warnings { get; } = [];

    /// <summary>Those sent since the last load ended.</summary>
    protected ConcurrentQueue<string> Statements { get; } = [];

    protected string[] Groupings => [.. Statements.Where(sql => sql.Contains("GROUP BY", StringComparison.Ordinal))];

    /// <summary>Each row as its members' names and its cells, such as <c>Riga=3/1.5</c>, joined with spaces.</summary>
    protected static string Report(MdxEngine engine, string mdx)
    {
        CellSet cells = engine.Execute(mdx);
        return string.Join(' ', cells.Axes[1].Zip(cells.Values().Chunk(cells.Axes[0].Count), (tuple, row) =>
            $"{string.Join(',', tuple.Select(member => member.Name))}={string.Join('/', row.Select(value => Convert.ToString(value, CultureInfo.InvariantCulture)))}"));
    }

    protected MdxEngine Load(string model, bool pushDown = true, MdxLimits limits = null, Database database = null)
    {
        MdxEngine engine = Backends.Load(Backend, model, new LoadOptions
        {
            Database = database,
            PushDown = pushDown,
            OnWarning = Warnings.Add,
            OnStatement = Statements.Enqueue,
            Engine = Demo.Options with { Limits = limits ?? new MdxLimits() },
        });
        Statements.Clear();
        return engine;
    }

    protected MdxEngine LoadDemo(MdxLimits limits = null) => Load(Backends.DemoModel(store), limits: limits);
}
