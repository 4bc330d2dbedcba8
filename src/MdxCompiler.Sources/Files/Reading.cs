namespace MdxCompiler.Sources.Files;

/// <summary>
/// The distinct texts of a column read by one convention. A value is null where its text is absent or does not fit.
/// </summary>
internal sealed record Reading(object?[] Values, int Failures)
{
    /// <param name="texts">The texts by code; null for one that stands for no value.</param>
    /// <param name="parse">Gives null for a text that does not fit.</param>
    /// <param name="maxFailures">Where to give up, since most columns are plainly of another type.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Reading Of(
        string?[] texts, Func<string, object?> parse, int maxFailures, CancellationToken cancellation)
    {
        object?[] values = new object?[texts.Length];
        int failures = 0;
        for (int code = 0; code < texts.Length && failures <= maxFailures; code++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (texts[code] is { } text && (values[code] = parse(text)) is null)
            {
                failures++;
            }
        }

        return new Reading(values, failures);
    }
}

/// <summary>A column read by two conventions, such as day first and month first.</summary>
internal sealed record TwoReadings<T>(T First, Reading ByFirst, T Second, Reading BySecond)
    where T : struct, Enum
{
    /// <summary>The convention that fits better, if one does.</summary>
    public T? Better =>
        ByFirst.Failures == BySecond.Failures ? null : ByFirst.Failures < BySecond.Failures ? First : Second;

    /// <summary>The convention that fits every value, if only one does.</summary>
    public T? Proven => Failures == 0 ? Better : null;

    public int Failures => Math.Min(ByFirst.Failures, BySecond.Failures);

    /// <summary>The reading with fewer failures, or else the first.</summary>
    public Reading Likelier => BySecond.Failures < ByFirst.Failures ? BySecond : ByFirst;

    /// <summary>
    /// The better reading. Where both fit and they disagree, <paramref name="settle"/> is given the code of a text that
    /// shows it.
    /// </summary>
    public Reading Choose(Func<int, T> settle)
    {
        int disputed = Failures > 0 || Better is not null || ReferenceEquals(ByFirst, BySecond)
            ? 0
            : Enumerable.Range(0, ByFirst.Values.Length)
                .FirstOrDefault(code => !Equals(ByFirst.Values[code], BySecond.Values[code]));
        return disputed == 0 ? Likelier : settle(disputed).Equals(First) ? ByFirst : BySecond;
    }
}
