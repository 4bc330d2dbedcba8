using System.Data.Common;
using MdxCompiler.Diagnostics;

namespace MdxCompiler.Building;

/// <summary>
/// Reads the columns that were asked for out of one table, in one pass. Asking twice gives the same column.
/// </summary>
internal sealed class TableReader
{
    private readonly List<ColumnBuilder> columns = [];

    public int RowCount { get; set; }

    public IReadOnlyList<ColumnBuilder> Columns => columns;

    public CodedColumnBuilder Coded(string name) => Request(name, () => new CodedColumnBuilder(name));

    public DayColumnBuilder Days(string name) => Request(name, () => new DayColumnBuilder(name));

    public NumberColumnBuilder Numbers(string name) => Request(name, () => new NumberColumnBuilder(name));

    public void Read(DbDataReader reader, IProgress<long>? progress, CancellationToken cancellation)
    {
        string[] names = [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetName)];
        RowCount = ReaderFeed.Read(
            reader, [.. columns.Select(column => (column, Find(column.Name, names)))], progress, cancellation);
    }

    public void Read(IReadOnlyDictionary<string, Array> arrays)
    {
        string[] names = [.. arrays.Keys];
        RowCount = arrays.Values.FirstOrDefault()?.Length ?? 0;
        if (Array.Find(names, name => arrays[name]?.Length != RowCount) is { } uneven)
        {
            throw new MdxException(
                Problems.InvalidModel(
                    $"Column '{uneven}' has {arrays[uneven]?.Length ?? 0} values, but '{names[0]}' has {RowCount}."));
        }

        foreach (ColumnBuilder column in columns)
        {
            ArrayFeed.Read(arrays[names[Find(column.Name, names)]], column);
        }
    }

    private static int Find(string wanted, string[] names) =>
        ColumnNames.Find(wanted, names, problem => new MdxException(problem));

    private T Request<T>(string name, Func<T> create)
        where T : ColumnBuilder
    {
        if (columns.Find(column => column.Name == name && column.GetType() == typeof(T)) is not T found)
        {
            columns.Add(found = create());
        }

        return found;
    }
}
