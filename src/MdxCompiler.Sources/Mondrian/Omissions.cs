using MdxCompiler.Diagnostics;

namespace MdxCompiler.Sources.Mondrian;

/// <summary>
/// The measures of a cube, or the cubes of a schema, that cannot be loaded and are left out so that the rest can.
/// </summary>
internal sealed class Omissions
{
    private readonly List<(SchemaElement Element, MdxException Cause)> omitted = [];

    public IReadOnlyList<(SchemaElement Element, MdxException Cause)> All => omitted;

    /// <summary>
    /// Whether the model or its data is at fault. An outage or a limit is not, and fails the whole load.
    /// </summary>
    public static bool IsMistake(MdxException failure) =>
        failure is not MdxLimitException && failure.Diagnostics[0].Code is not ("MDX5101" or "MDX5103" or "MDX5104");

    public static Problem Explain(string what, MdxException cause) =>
        Problems.LeftOut(what, string.Join(' ', cause.Diagnostics.Select(found => found.ToString().Split('\n')[0])));

    /// <summary>What a step of loading an element gives, or null if the element is to be left out.</summary>
    public T? Try<T>(SchemaElement element, Func<T> step)
        where T : class
    {
        try
        {
            return step();
        }
        catch (MdxException failure) when (IsMistake(failure))
        {
            Add(element, failure);
            return null;
        }
    }

    public void Add(SchemaElement element, MdxException cause)
    {
        element.AcceptAll();
        omitted.Add((element, cause));
    }

    /// <summary>Throws the causes, for when nothing is left to load.</summary>
    public void ThrowIfAny()
    {
        if (omitted.Count > 0)
        {
            IEnumerable<Diagnostic> causes = omitted.SelectMany(omission => omission.Cause.Diagnostics);
            throw new MdxException(causes.DistinctBy(cause => cause.ToString()), omitted[0].Cause.InnerException);
        }
    }

    public void Warn(Func<SchemaElement, string> describe)
    {
        foreach ((SchemaElement element, MdxException cause) in omitted)
        {
            element.Warn(Explain(describe(element), cause));
        }
    }
}
