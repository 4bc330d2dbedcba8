using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Compiler;

/// <summary>What must be the same with optimisations on and off: the tuples, the values, and which cells fail.</summary>
internal static class QueryOutcome
{
    // A filtered scan adds exactly, and a loop over the parts does not.
    public static bool AreClose(double x, double y) => x.Equals(y) || Math.Abs(x - y) <= 1e-9 * Math.Max(1, Math.Abs(y));

    public static object[] Of(MdxEngine engine, string mdx)
    {
        try
        {
            CellSet cells = engine.Execute(mdx);
            return [.. cells.Axes.SelectMany(axis => axis).Select(tuple => string.Join(',', tuple)), .. cells.Values().Select(value => value is Diagnostic ? "error" : value)];
        }
        catch (MdxException refusal) when (refusal is not MdxLimitException)
        {
            return [refusal.Diagnostics[0].Code];
        }
    }
}
