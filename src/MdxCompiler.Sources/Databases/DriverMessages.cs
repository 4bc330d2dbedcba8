using System.Text.RegularExpressions;

namespace MdxCompiler.Sources.Databases;

/// <summary>
/// Turns a driver's exception into a short reason that holds neither the connection string nor a secret from it.
/// </summary>
internal static partial class DriverMessages
{
    private const string Mask = "***";
    private const int MaxLength = 600;

    public static string ReasonOf(Exception failure, string? connectionString)
    {
        List<string> parts = [];
        for (Exception? cause = failure; cause is not null; cause = cause.InnerException)
        {
            // After an empty line, drivers quote the statement or a position in it.
            string part = Redact(cause.Message, connectionString ?? "").Trim().Split("\n\n")[0].ReplaceLineEndings(" ")
                .TrimEnd('.');
            if (!parts.Exists(known => known.Contains(part, StringComparison.Ordinal)))
            {
                parts.Add(part);
            }
        }

        string reason = string.Join(": ", parts);
        return reason.Length > MaxLength ? $"{reason[..MaxLength]}..." : $"{reason}.";
    }

    private static string Redact(string text, string connectionString)
    {
        IEnumerable<string> secrets =
            Secret().Matches(connectionString).Select(match => match.Groups["value"].Value).Prepend(connectionString);
        text = secrets.Where(secret => secret.Length > 0)
            .Aggregate(text, (rest, secret) => rest.Replace(secret, Mask, StringComparison.Ordinal));

        // Some drivers leave the password out of the connection string that they show.
        return Secret().Replace(text, match => match.Groups["key"].Value + Mask);
    }

    [GeneratedRegex("""
        (?<key>(?:password|pwd|token|secret)\s*=\s*)(?:"(?<value>(?:[^"]|"")*)"|'(?<value>(?:[^']|'')*)'|(?<value>[^;]*))
        """, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Secret();
}
