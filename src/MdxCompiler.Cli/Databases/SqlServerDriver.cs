using System.Data.Common;
using MdxCompiler.Sources;
using Microsoft.Data.SqlClient;

namespace MdxCompiler.Cli.Databases;

internal static class SqlServerDriver
{
    public static Database Open(DbConnectionStringBuilder keywords)
    {
        var settings = new SqlConnectionStringBuilder();
        string port = keywords.TryGetValue("Port", out object? number) ? $",{number}" : "";
        keywords.Remove("Port");
        foreach (string keyword in keywords.Keys)
        {
            // The driver has its own words for the parts of a URL.
            string name = keyword.ToUpperInvariant() switch
            {
                "HOST" => "Data Source",
                "USERNAME" => "User ID",
                _ => keyword,
            };
            settings[name] = keywords[keyword];
        }

        settings.DataSource += port;
        return new Database(() => new SqlConnection(settings.ConnectionString), SqlDialect.SqlServer);
    }
}
