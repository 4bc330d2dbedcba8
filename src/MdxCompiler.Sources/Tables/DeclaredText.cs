using MdxCompiler.Building;

namespace MdxCompiler.Sources.Tables;

/// <summary>Tells which of a file's columns SQL should get as they are written, such as 5% and not 0.05.</summary>
internal static class DeclaredText
{
    /// <summary>
    /// Whether something that is declared as text is made from the column. If the SQL may compare it by size, it must
    /// stay a number or a date, since as text it would silently compare otherwise.
    /// </summary>
    /// <param name="query">The part of a query that SQL works out.</param>
    /// <param name="column">The column's name.</param>
    public static bool Covers(TableQuery query, string column)
    {
        IEnumerable<string> pieces = query.Columns.Select(selected => selected.Term).OfType<SqlTerm>()
            .Select(term => term.Sql)
            .Concat(query.From.Filters)
            .Concat(query.From.Tables.OfType<DerivedTable>().Select(view => view.Sql));
        return query.Columns.Any(wanted => wanted.Target is KeyColumnBuilder { IsText: true } && Uses(wanted.Term))
            && !pieces.Any(sql => ComparesBySize(new SqlTokens(sql)));

        bool Uses(Term term) =>
            term is ColumnTerm plain ? IsIt(plain.Name) : Array.Exists(FileQuery.WordsOf(((SqlTerm)term).Sql), IsIt);

        bool IsIt(string? name) => name is not null && ColumnNames.Fold(name) == ColumnNames.Fold(column);

        bool ComparesBySize(SqlTokens tokens) =>
            Enumerable.Range(0, tokens.Count).Any(index => IsIt(tokens.NameAt(index)))
            && Enumerable.Range(0, tokens.Count).Any(index => tokens.Is(index, "<", ">", "BETWEEN", "MIN", "MAX"));
    }
}
