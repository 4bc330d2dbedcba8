using MdxCompiler.Building;
using MdxCompiler.Sources.Databases;

namespace MdxCompiler.Sources.PushDown;

/// <summary>A column of the facts that leads to members, with the values that it had when they were loaded.</summary>
/// <param name="column">The column.</param>
/// <param name="loaded">Its distinct rows.</param>
/// <param name="texts">
/// The same rows as the database spells them, where it must be given those to find them again.
/// </param>
internal sealed class SqlKey(SqlColumn column, CodedColumn loaded, CodedColumn? texts)
{
    private readonly Lazy<ILookup<long, object>> textsOfCode =
        new(() => Enumerable.Range(0, loaded.RowCount).ToLookup(row => (long)loaded.Codes[row], row => texts![row]!));

    private readonly Lazy<Dictionary<object, int>> codes =
        new(() => loaded.Values.Index().Skip(1).ToDictionary(value => value.Item!, value => value.Index));

    public SqlColumn Column { get; } = loaded.HasEmpties ? column.WithoutEmptyText() : column;

    public CodedColumn Loaded => loaded;

    /// <summary>The code that a value had in <see cref="Loaded"/>, or -1 for a new one.</summary>
    public int CodeOf(object? value) =>
        value is null ? (loaded.HasEmpties ? 0 : -1) : codes.Value.GetValueOrDefault(value, -1);

    /// <summary>The condition that the column has one of the values with these codes.</summary>
    public string In(IEnumerable<int> wanted, GroupingDialect dialect)
    {
        SortedSet<int> distinct = [.. wanted];
        List<string> tests = distinct.Remove(0) ? [$"{Column.Sql} IS NULL"] : [];
        if (distinct.Count > 0)
        {
            // The column as it is, which an index may serve.
            tests.Add(dialect.In(column, texts is null
                ? distinct.Select(code => loaded.Values[code]!)
                : distinct.SelectMany(code => textsOfCode.Value[code]).Distinct()));
        }

        return Conditions.Any(tests);
    }
}
