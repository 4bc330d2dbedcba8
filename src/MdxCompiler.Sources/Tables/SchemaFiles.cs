using MdxCompiler.Diagnostics;

namespace MdxCompiler.Sources.Tables;

/// <summary>
/// Finds the file for a table of a database schema: <c>dw.sales</c> is <c>dw.sales.csv</c> or <c>dw/sales.csv</c>, else
/// <c>sales.csv</c>. It warns when the last makes two tables one.
/// </summary>
internal sealed class SchemaFiles(FileTables files)
{
    private static readonly string[] DefaultSchemas = ["public", "dbo", "main"];

    // Words that may follow a table, and are no alias for it.
    private static readonly string[] AfterTable =
    [
        "ON", "USING", "JOIN", "INNER", "LEFT", "RIGHT", "FULL", "CROSS", "NATURAL",
    ];

    private static readonly string[] AfterFromClause =
    [
        "WHERE", "GROUP", "HAVING", "WINDOW", "ORDER", "LIMIT", "OFFSET", "FETCH", "UNION", "INTERSECT", "EXCEPT",
    ];

    private readonly Dictionary<string, (string Schema, string FullName)> firstReaderOfFile = [];

    private enum Clause
    {
        None,
        Select,
        From,
    }

    /// <summary>The name under which the folder has a table.</summary>
    public string NameOf(string? schema, string table, Place place)
    {
        string[] ownNames = schema is null ? [] : [$"{schema}.{table}", $"{schema}/{table}"];
        if (Array.Find(ownNames, name => files.FindMentioned(name) is not null) is { } own)
        {
            return own;
        }

        string owner = schema is null || DefaultSchemas.Contains(schema, StringComparer.OrdinalIgnoreCase)
            ? ""
            : schema;
        string fullName = schema is null ? table : $"{schema}.{table}";
        if (files.FindTable(table) is { } path && !firstReaderOfFile.TryAdd(path, (owner, fullName))
            && firstReaderOfFile[path] is var first && !first.Schema.Equals(owner, StringComparison.OrdinalIgnoreCase))
        {
            string file = Path.GetFileName(path);
            files.Monitor.Warn(place with { Column = 0 }, schema is null
                ? Problems.SchemasShareFile(first.FullName, fullName, file)
                : Problems.SchemasShareFile(fullName, first.FullName, file));
        }

        return table;
    }

    /// <summary>The SQL with each <c>schema.table</c> under the name that the folder has for it.</summary>
    public string Unqualify(string sql, Place place)
    {
        var tokens = new SqlTokens(sql);
        HashSet<string> qualified = new(StringComparer.OrdinalIgnoreCase);
        foreach (int start in TableStarts(tokens).ToArray())
        {
            int last = start;
            while (tokens.Is(last + 1, ".") && tokens.NameAt(last + 2) is not null)
            {
                last += 2;
            }

            string table = tokens.NameAt(last)!;
            string? schema = last > start ? tokens.NameAt(last - 2) : null;
            string name = NameOf(schema, table, place);
            if (schema is not null && !tokens.Is(last + 1, "("))
            {
                bool hasAlias = tokens.NameAt(last + 1) is not null
                    && !tokens.Is(last + 1, AfterTable) && !tokens.Is(last + 1, AfterFromClause);
                qualified.Add($"{schema}.{table}");
                Erase(tokens, start, last - start);
                tokens[last] = TableQuery.Quote(name) + (hasAlias ? "" : $" AS {TableQuery.Quote(table)}");
            }
        }

        // dw.sales.amount becomes sales.amount.
        for (int index = 0; index < tokens.Count; index++)
        {
            if (tokens.Is(index + 1, ".") && tokens.Is(index + 3, ".")
                && qualified.Contains($"{tokens.NameAt(index)}.{tokens.NameAt(index + 2)}"))
            {
                Erase(tokens, index, 2);
            }
        }

        return tokens.ToString();
    }

    // Where a table's name can stand. The FROM of extract(month FROM sales.day) has no SELECT within its brackets.
    private static IEnumerable<int> TableStarts(SqlTokens tokens)
    {
        Stack<Clause> outer = [];
        Clause clause = Clause.None;
        bool isExpected = false;
        for (int index = 0; index < tokens.Count; index++)
        {
            if (isExpected && tokens.NameAt(index) is not null && !tokens.Is(index, "SELECT", "WITH", "LATERAL"))
            {
                yield return index;
            }

            if (tokens.Is(index, "("))
            {
                outer.Push(clause);
                clause = isExpected ? Clause.From : Clause.None;
                continue;
            }

            bool startsFrom = clause == Clause.Select && tokens.Is(index, "FROM") && !tokens.Is(index - 1, "DISTINCT");
            clause = startsFrom ? Clause.From
                : tokens.Is(index, "SELECT") ? Clause.Select
                : tokens.Is(index, ")") && outer.Count > 0 ? outer.Pop()
                : clause == Clause.From && tokens.Is(index, AfterFromClause) ? Clause.None
                : clause;
            isExpected = startsFrom || (clause == Clause.From && tokens.Is(index, ",", "JOIN"));
        }
    }

    private static void Erase(SqlTokens tokens, int start, int count)
    {
        for (int index = start; index < start + count; index++)
        {
            tokens[index] = "";
        }
    }
}
