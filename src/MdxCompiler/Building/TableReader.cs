using System.Data.Common;
using MdxCompiler.Diagnostics;

namespace MdxCompiler.Building;

/// <summary>Reads the columns that were asked for out of one table, in one pass. Asking twice gives the same column.</summary>
internal sealed class TableReader
{
    private const int RowsBetweenReports = 1 << 16;

    private readonly List<ColumnBuilder> columns = [];

    public int RowCount { get; private set; }

    public IEnumerable<string> ColumnNames => columns.Select(column => column.Name).Distinct();

    public CodedColumnBuilder Coded(string name) => Request(name, () => new CodedColumnBuilder(name));

    public DayColumnBuilder Days(string name) => Request(name, () => new DayColumnBuilder(name));

    public NumberColumnBuilder Numbers(string name) => Request(name, () => new NumberColumnBuilder(name));

    public void Read(DbDataReader reader, IProgress<long>? progress, CancellationToken cancellation)
    {
        string[] names = [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetName)];
        (ColumnBuilder Column, int Ordinal, TypeCode Type)[] fields =
            [.. columns.Select(column => (column, Ordinal: Find(column.Name, names))).Select(field => (field.column, field.Ordinal, Type.GetTypeCode(reader.GetFieldType(field.Ordinal))))];
        while (reader.Read())
        {
            foreach ((ColumnBuilder column, int ordinal, TypeCode type) in fields)
            {
                if (type is TypeCode.Int64 or TypeCode.Int32 && !reader.IsDBNull(ordinal))
                {
                    column.AppendInteger(type == TypeCode.Int64 ? reader.GetInt64(ordinal) : reader.GetInt32(ordinal));
                }
                else
                {
                    column.Append(reader.GetValue(ordinal));
                }
            }

            if (++RowCount % RowsBetweenReports == 0)
            {
                cancellation.ThrowIfCancellationRequested();
                progress?.Report(RowCount);
            }
        }
    }

    public void Read(IReadOnlyDictionary<string, Array> arrays)
    {
        string[] names = [.. arrays.Keys];
        RowCount = arrays.Values.FirstOrDefault()?.Length ?? 0;
        foreach (ColumnBuilder column in columns)
        {
            Array values = arrays[names[Find(column.Name, names)]];
            if (values.Length != RowCount)
            {
                throw new MdxException(Problems.InvalidModel($"Column '{column.Name}' has {values.Length} values, but '{names[0]}' has {RowCount}."));
            }

            if (values.GetType() == typeof(int[]))
            {
                Array.ForEach((int[])values, value => column.AppendInteger(value));
                continue;
            }

            foreach (object? value in values)
            {
                column.Append(value);
            }
        }
    }

    // An exact match wins; otherwise letter case and surrounding spaces do not matter.
    private static int Find(string wanted, string[] names)
    {
        int exact = Array.IndexOf(names, wanted);
        int found = exact >= 0 ? exact : Array.FindIndex(names, name => name.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase));
        return found >= 0 ? found : throw new MdxException(Problems.ColumnNotFound(wanted, Spelling.Hint(wanted, names)));
    }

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
