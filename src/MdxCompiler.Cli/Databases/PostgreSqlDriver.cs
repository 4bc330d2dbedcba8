using System.Data.Common;
using System.Text.RegularExpressions;
using MdxCompiler.Sources;
using Npgsql;

namespace MdxCompiler.Cli.Databases;

/// <summary>Npgsql, with its own keywords or those of libpq, which is how PostgreSQL's hosts give them out.</summary>
internal static partial class PostgreSqlDriver
{
    /// <summary>Whether a text is as in <c>host=db dbname=shop</c>, with spaces for semicolons.</summary>
    public static bool IsLibpqForm(string text) => LibpqPairs().IsMatch(text);

    public static DbConnectionStringBuilder Parse(string text)
    {
        if (LibpqPairs().Match(text) is not { Success: true } match)
        {
            return new DbConnectionStringBuilder { ConnectionString = text };
        }

        var keywords = new DbConnectionStringBuilder();
        foreach ((Capture key, Capture value) in match.Groups["key"].Captures.Zip(match.Groups["value"].Captures))
        {
            keywords[key.Value] = Escape().Replace(value.Value, "$1");
        }

        return keywords;
    }

    public static Database Open(DbConnectionStringBuilder keywords)
    {
        // Without this every machine that lacks Kerberos prints a complaint about its library.
        var settings = new NpgsqlConnectionStringBuilder { GssEncryptionMode = GssEncryptionMode.Disable };
        foreach (string keyword in keywords.Keys)
        {
            if (FromLibpq(keyword.ToLowerInvariant(), $"{keywords[keyword]}") is (string name, string value))
            {
                settings[name] = value;
            }
        }

        // Npgsql refuses to choose among one host.
        if (settings.Host?.Contains(',', StringComparison.Ordinal) != true)
        {
            settings.Remove("Target Session Attributes");
        }

        settings.Host ??= "localhost";
        return new Database(NpgsqlDataSource.Create(settings), SqlDialect.PostgreSql);
    }

    // Null for what Npgsql does by itself.
    private static (string Keyword, string Value)? FromLibpq(string keyword, string value) => keyword switch
    {
        "user" => ("Username", value),
        "dbname" => ("Database", value),
        "hostaddr" => ("Host", value),
        "sslmode" or "ssl mode" => ("SSL Mode", value.Replace("-", "", StringComparison.Ordinal)),
        "ssl" when value == "true" => ("SSL Mode", "Require"),
        "sslrootcert" => value == "system" ? ("SSL Mode", "VerifyFull") : ("Root Certificate", value),
        "sslcert" => ("SSL Certificate", value),
        "gssencmode" => ("GSS Encryption Mode", value),
        "krbsrvname" => ("Kerberos Service Name", value),
        "connect_timeout" => ("Timeout", value),
        "fallback_application_name" => ("Application Name", value),
        "target_session_attrs" => ("Target Session Attributes", value),
        "load_balance_hosts" => ("Load Balance Hosts", $"{value == "random"}"),
        "keepalives" => ("TCP Keepalive", $"{value != "0"}"),
        "keepalives_idle" => ("TCP Keepalive Time", value),
        "keepalives_interval" => ("TCP Keepalive Interval", value),
        "keepalives_count" or "client_encoding" or "sslsni" or "sslcompression" => null,

        // Such as application_name and channel_binding.
        _ => (keyword.Replace("_", "", StringComparison.Ordinal), value),
    };

    [GeneratedRegex(@"\A\s*(?:(?<key>[a-z_]+)\s*=\s*(?:'(?<value>(?:[^'\\]|\\.)*)'|(?<value>[^\s';]+))(?:\s+|\z))+\z")]
    private static partial Regex LibpqPairs();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escape();
}
