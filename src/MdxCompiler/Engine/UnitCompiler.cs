using MdxCompiler.Caching;
using MdxCompiler.CodeGen;

namespace MdxCompiler.Engine;

/// <summary>Compiles generated source, unless the same source has been compiled before. Thread-safe.</summary>
internal sealed class UnitCompiler(MdxLimits limits)
{
    // A source of up to this many characters counts as one entry of the cache.
    private const int UsualLength = 32 * 1024;

    // A running query cannot be stopped while it waits for the JIT, so longer source is jitted on the compiler's
    // thread.
    private const int MaxLengthToJitOnDemand = 48 * 1024;

    private readonly BoundedCache<string, LoadedUnit> units = new(
        limits.MaxCachedAssemblies,
        (_, unit) => 1 + (unit.SourceLength / UsualLength),
        Telemetry.CacheListener("assemblies"));

    public int Count => units.Count;

    public LoadedUnit Compile(string source, QueryBudget budget) =>
        units.GetOrAdd(source, () => Telemetry.MeasureCompilation(() => Load(source, budget)), budget);

    private static LoadedUnit Load(string source, QueryBudget budget)
    {
        LoadedUnit unit = RoslynCompiler.Compile(source, budget);
        if (source.Length > MaxLengthToJitOnDemand)
        {
            unit.JitOrdinaryMethods(budget);
            unit.JitFastPaths(budget);
        }

        return unit;
    }
}
