using System.Data.Common;
using MdxCompiler.Sources;
using MySqlConnector;

namespace MdxCompiler.Cli.Databases;

internal static class MySqlDriver
{
    public static Database Open(DbConnectionStringBuilder keywords)
    {
        var settings = new MySqlConnectionStringBuilder();
        foreach (string keyword in keywords.Keys)
        {
            string value = $"{keywords[keyword]}";
            if (keyword.Equals("ssl-mode", StringComparison.OrdinalIgnoreCase))
            {
                settings.SslMode = SslModeOf(value);
            }
            else
            {
                settings[keyword.Replace("-", "", StringComparison.Ordinal)] = value;
            }
        }

        return new Database(new MySqlDataSource(settings.ConnectionString), SqlDialect.MySql);
    }

    // As MySQL's own clients spell it.
    private static MySqlSslMode SslModeOf(string value) => value.ToUpperInvariant() switch
    {
        "VERIFY_CA" => MySqlSslMode.VerifyCA,
        "VERIFY_IDENTITY" => MySqlSslMode.VerifyFull,
        _ => Enum.Parse<MySqlSslMode>(value, ignoreCase: true),
    };
}
