using System.Data.Common;
using System.Text.RegularExpressions;

namespace MdxCompiler.Cli.Databases;

/// <summary>
/// Reads a database URL. <see cref="Uri"/> would refuse libpq's, which may have several hosts, none, or a socket's
/// path.
/// </summary>
internal static partial class ConnectionUrl
{
    /// <summary>The parts under the keywords that drivers share, and the parameters as they are.</summary>
    /// <param name="url">What follows the scheme and its colon.</param>
    /// <exception cref="FormatException">It is no URL.</exception>
    public static DbConnectionStringBuilder Parse(string url)
    {
        GroupCollection parts = Url().Match(url) is { Success: true } match
            ? match.Groups
            : throw new FormatException();
        var keywords = new DbConnectionStringBuilder();
        if (parts["host"].Captures.Count == 1)
        {
            Add("Host", parts["host"].Value);
            Add("Port", parts["port"].Value);
        }
        else
        {
            Add("Host", parts["hosts"].Value);
        }

        Add("Username", parts["user"].Value);
        Add("Password", parts["password"].Value);
        Add("Database", parts["database"].Value);
        foreach (string parameter in parts["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            string[] pair = parameter.Split('=', 2);
            Add(Uri.UnescapeDataString(pair[0]), pair.ElementAtOrDefault(1) ?? "");
        }

        return keywords;

        void Add(string keyword, string escaped)
        {
            if (escaped.Length > 0)
            {
                keywords[keyword] = Uri.UnescapeDataString(escaped);
            }
        }
    }

    [GeneratedRegex("""
        \A//
        (?: (?<user>[^:@/?]*) (?: :(?<password>[^/?]*) )? @ )?
        (?<hosts> (?:
            (?<host> \[[^\]]+\] | (?>[^:,@/?\[]+) | (?=:) )  # An IPv6 address, a name, or none before a port.
            (?: :(?<port>[0-9]+) )?
            (?: , | (?=[/?]|\z) )
        )* )
        (?: /(?<database>[^?]*) )?
        (?: \?(?<query>.*) )? \z
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Url();
}
