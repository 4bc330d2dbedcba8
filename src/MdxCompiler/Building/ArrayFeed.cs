namespace MdxCompiler.Building;

/// <summary>Copies an array into a column builder, without boxing where its element type is a common one.</summary>
internal static class ArrayFeed
{
    public static void Read(Array values, ColumnBuilder column)
    {
        column.Expect(values.Length);
        bool isTyped = TryRead<int>(values, column, value => column.AppendInteger(value))
            || TryRead<long>(values, column, column.AppendInteger)
            || TryRead<short>(values, column, value => column.AppendInteger(value))
            || TryRead<byte>(values, column, value => column.AppendInteger(value))
            || TryRead<decimal>(values, column, column.AppendDecimal)
            || TryRead<double>(values, column, column.AppendDouble)
            || TryRead<float>(values, column, column.AppendSingle)
            || TryRead<bool>(values, column, column.AppendLogical)
            || TryRead<DateTime>(values, column, column.AppendDate)
            || TryRead<DateOnly>(values, column, day => column.AppendDate(day.ToDateTime(TimeOnly.MinValue)));
        if (values is string?[] texts)
        {
            Array.ForEach(texts, column.AppendText);
        }
        else if (!isTyped)
        {
            foreach (object? value in values)
            {
                column.Append(value);
            }
        }
    }

    // Compares types exactly, since the runtime lets a uint[] or an array of enums pass for an int[].
    private static bool TryRead<T>(Array values, ColumnBuilder column, Action<T> append)
        where T : struct
    {
        if (values.GetType() == typeof(T[]))
        {
            Array.ForEach((T[])values, append);
            return true;
        }

        if (values.GetType() != typeof(T?[]))
        {
            return false;
        }

        foreach (T? value in (T?[])values)
        {
            if (value is { } known)
            {
                append(known);
            }
            else
            {
                column.AppendEmpty();
            }
        }

        return true;
    }
}
