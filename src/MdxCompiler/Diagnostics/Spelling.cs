namespace MdxCompiler.Diagnostics;

/// <summary>Finds the name that a mistyped one was probably meant to be.</summary>
internal static class Spelling
{
    // Bounds the work on a level of a million members, and on absurdly long names.
    private const int MaxCandidates = 50_000;
    private const int MaxLength = 100;

    public static string? Closest(string typed, IEnumerable<string> candidates)
    {
        string? best = null;
        int bestDistance = typed.Length > MaxLength ? 0 : Math.Max(1, typed.Length / 3) + 1;
        foreach (string candidate in candidates.Take(MaxCandidates))
        {
            if (Math.Abs(candidate.Length - typed.Length) < bestDistance
                && Distance(typed, candidate) is int distance
                && distance < bestDistance)
            {
                best = candidate;
                bestDistance = distance;
            }
        }

        return best;
    }

    /// <summary>A sentence to append to a message, or nothing where no candidate is close.</summary>
    public static string Hint(string typed, IEnumerable<string> candidates, Func<string, string>? quote = null) =>
        Closest(typed, candidates) is { } closest
            ? $" Closest match: {quote?.Invoke(closest) ?? closest}.{UnseenDifference(typed, closest)}"
            : "";

    // Without this, the closest match can look just like what was typed.
    private static string UnseenDifference(string typed, string closest) =>
        LookalikeIn(typed.Except(closest)) is { } pasted ? $" What you wrote has {pasted}."
        : LookalikeIn(closest.Except(typed)) is { } stored ? $" It has {stored}."
        : "";

    private static string? LookalikeIn(IEnumerable<char> characters) =>
        characters.Select(Lookalikes.Describe).FirstOrDefault(description => description is not null);

    private static char Fold(char character) => char.ToUpperInvariant(Lookalikes.PlainOf(character));

    // Edit distance that ignores case and lookalikes, and counts swapped neighbours as one slip.
    private static int Distance(string left, string right)
    {
        Span<char> folded = stackalloc char[right.Length];
        for (int j = 0; j < right.Length; j++)
        {
            folded[j] = Fold(right[j]);
        }

        Span<int> older = stackalloc int[right.Length + 1];
        Span<int> previous = stackalloc int[right.Length + 1];
        Span<int> current = stackalloc int[right.Length + 1];
        for (int j = 0; j <= right.Length; j++)
        {
            previous[j] = j;
        }

        for (int i = 1; i <= left.Length; i++)
        {
            char letter = Fold(left[i - 1]);
            char before = i > 1 ? Fold(left[i - 2]) : default;
            current[0] = i;
            for (int j = 1; j <= right.Length; j++)
            {
                int replaced = previous[j - 1] + (letter == folded[j - 1] ? 0 : 1);
                current[j] = Math.Min(Math.Min(previous[j], current[j - 1]) + 1, replaced);
                if (i > 1 && j > 1 && letter == folded[j - 2] && before == folded[j - 1])
                {
                    current[j] = Math.Min(current[j], older[j - 2] + 1);
                }
            }

            previous.CopyTo(older);
            current.CopyTo(previous);
        }

        return previous[right.Length];
    }
}
