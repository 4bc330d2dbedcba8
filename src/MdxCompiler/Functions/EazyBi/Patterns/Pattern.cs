using System.Text.RegularExpressions;
using MdxCompiler.Diagnostics;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.EazyBi.Patterns;

/// <summary>
/// A Java regular expression, ready to be matched many times. An empty one matches nothing. Threads may share it:
/// all its matchers give the same answers, so it does not matter whose is kept.
/// </summary>
internal sealed class Pattern(string? java)
{
    // .NET cannot cancel a match, so each attempt is this short and the query's budget is checked before the next.
    private static readonly TimeSpan Attempt = TimeSpan.FromMilliseconds(60);

    // Building a matcher cannot be interrupted either, and the faster kinds take far longer to build.
    private const int MaxLength = 100_000;
    private const int MaxLengthToSpeedUp = 1_000;

    // Compiling takes a few milliseconds, which is about what this many interpreted matches do.
    private const int MatchesBeforeCompiling = 30_000;

    private Regex? whole;
    private Regex? search;
    private int matchCount;

    [Prepare(IsExpensive = true, IsShared = true)]
    public static Pattern Of(string? java) => new(java);

    public bool MatchesWhole(EvaluationContext context, string text) =>
        java is not null && Run(context, text, isWhole: true, static (matcher, subject) => matcher.IsMatch(subject));

    /// <summary>A group of the first match; null if there is no match or the group took no part in it.</summary>
    public string? Extract(EvaluationContext context, string text, int group)
    {
        if (string.IsNullOrEmpty(java)
            || Run(context, text, isWhole: false, static (matcher, subject) =>
                matcher.Match(subject)) is not { Success: true } match)
        {
            return null;
        }

        return group >= match.Groups.Count ? throw new EvaluationException(Problems.NoSuchGroup(java, group))
            : match.Groups[group] is { Success: true } found ? found.Value
            : null;
    }

    private T Run<T>(EvaluationContext context, string text, bool isWhole, Func<Regex, string, T> match)
    {
        // Two functions may share one prepared pattern, and then each needs its own matcher.
        ref Regex? regex = ref isWhole ? ref whole : ref search;
        regex ??= Translate(isWhole);
        if (regex.Options == RegexOptions.CultureInvariant && ++matchCount % MatchesBeforeCompiling == 0)
        {
            regex = Rebuild(regex, RegexOptions.Compiled);
        }

        while (true)
        {
            context.Settings.Budget.Check();
            try
            {
                return match(regex, text);
            }
            catch (RegexMatchTimeoutException)
            {
                regex = Rebuild(regex, RegexOptions.NonBacktracking);
            }
        }
    }

    private Regex Translate(bool isWhole)
    {
        try
        {
            string translated = java!.Length <= MaxLength
                ? JavaPatternTranslator.Translate(java, isMultiline: !isWhole)
                : throw new FormatException($"it is longer than {MaxLength} characters");
            return new Regex(isWhole ? $@"\A(?:{translated})\z" : translated, RegexOptions.CultureInvariant, Attempt);
        }
        catch (Exception failure) when (failure is FormatException or RegexParseException)
        {
            // .NET's own message quotes the translation, which the user never wrote.
            string reason = failure is RegexParseException parse ? InWords(parse.Error) : failure.Message;
            throw new EvaluationException(
                Problems.InvalidPattern(java!.Length > 200 ? $"{java[..200]}..." : java, reason), failure);
        }
    }

    private static string InWords(RegexParseError error) =>
        string.Concat(error.ToString().Select(SpacedIfCapital)).TrimStart();

    private static string SpacedIfCapital(char letter) =>
        char.IsUpper(letter) ? $" {char.ToLowerInvariant(letter)}" : $"{letter}";

    private Regex Rebuild(Regex slower, RegexOptions kind)
    {
        try
        {
            return java!.Length > MaxLengthToSpeedUp || slower.Options.HasFlag(kind)
                ? slower
                : new Regex(slower.ToString(), RegexOptions.CultureInvariant | kind, Attempt);
        }
        catch (NotSupportedException)
        {
            // Look-arounds and back references need backtracking.
            return slower;
        }
    }
}
