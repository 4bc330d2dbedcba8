namespace MdxCompiler.Sources.Tables;

/// <summary>
/// Rewrites what DuckDB would run without complaint, but with another meaning than it has in the dialect that it was
/// written in. What DuckDB does not know at all is left to fail.
/// </summary>
internal static class DuckDbTranslator
{
    // DuckDB's own NUMERIC keeps three places. Nine is as many as a measure keeps exactly.
    private const string UnboundedNumeric = "DECIMAL(28, 9)";

    /// <param name="sql">A statement, an expression or a condition.</param>
    /// <param name="dialect">Mondrian's name for its dialect, in lower case.</param>
    public static string Translate(string sql, string dialect)
    {
        bool isMySql = dialect is "mysql" or "mariadb" or "infobright";
        bool isPostgreSql = dialect is "postgres" or "greenplum" or "redshift";
        bool dividesWholeNumbers = isPostgreSql
            || dialect is "mssql" or "sybase" or "sqlite" or "db2" or "derby" or "h2" or "hsqldb" or "firebird";
        var tokens = new SqlTokens(sql, hasBackslashEscapes: isMySql);
        for (int index = 0; index < tokens.Count; index++)
        {
            // With a fraction on either side, // keeps the fraction too.
            if (dividesWholeNumbers && tokens.Is(index, "/"))
            {
                tokens[index] = "//";
            }
            else if (tokens[index] is ['`', .. var name, '`'])
            {
                tokens[index] = TableQuery.Quote(name);
            }
            else if (isPostgreSql)
            {
                FromPostgreSql(tokens, index);
            }
            else if (isMySql)
            {
                FromMySql(tokens, index);
            }
            else if (dialect is "mssql" or "sybase" or "access" && tokens.Is(index, "[", "]"))
            {
                tokens[index] = "\"";
            }
        }

        return tokens.ToString();
    }

    /// <summary>Whether some division has no literal with a fraction beside it.</summary>
    public static bool MayDivideWholeNumbers(string sql)
    {
        var tokens = new SqlTokens(sql);
        return Enumerable.Range(0, tokens.Count)
            .Any(index => tokens.Is(index, "/") && !HasFraction(tokens[index - 1]) && !HasFraction(tokens[index + 1]));

        static bool HasFraction(string token) => token.Contains('.', StringComparison.Ordinal) && token[0] != '"';
    }

    private static void FromPostgreSql(SqlTokens tokens, int index)
    {
        bool isType = tokens.Is(index - 1, "::") ? !tokens.Is(index + 1, "(")
            : tokens.Is(index - 1, "AS") && tokens.Is(index + 1, ")");
        if (isType && tokens.Is(index, "NUMERIC", "DECIMAL"))
        {
            tokens[index] = UnboundedNumeric;
        }
        else if (isType && tokens.Is(index, "FLOAT"))
        {
            tokens[index] = "DOUBLE";
        }
        else if (tokens.Is(index, "EXTRACT", "DATE_PART") && tokens.Is(index + 1, "(")
            && !tokens.Is(index + 2, "EPOCH", "'EPOCH'") && tokens.CloseOf(index + 1) is > 0 and int close)
        {
            // A part of a date is no integer there, so ceil(extract(month FROM day) / 3) is the quarter.
            tokens[index] = $"CAST({tokens[index]}";
            tokens[close] += " AS DECIMAL(18, 0))";
        }
        else if (tokens.Is(index, "~", "!~", "~*", "!~*") && tokens[index + 1] is ['\'', .. var pattern, '\''])
        {
            // PostgreSQL looks for the pattern anywhere, and DuckDB matches the whole text.
            tokens[index + 1] = $"'(?s{(tokens[index].EndsWith('*') ? "i" : "")}).*(?:{pattern}).*'";
            tokens[index] = tokens[index].TrimEnd('*');
        }
    }

    private static void FromMySql(SqlTokens tokens, int index) => tokens[index] = tokens[index] switch
    {
        ['"', .. var text, '"'] => $"E{TableQuery.Literal(text.Replace("\"\"", "\"", StringComparison.Ordinal))}",
        ['\'', ..] text when text.Contains('\\', StringComparison.Ordinal) => $"E{text}",
        "||" => " OR ",
        _ when tokens.Is(index, "DIV") => "//",
        var same => same,
    };
}
