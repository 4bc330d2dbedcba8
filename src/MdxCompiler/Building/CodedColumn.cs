using MdxCompiler.Storage;

namespace MdxCompiler.Building;

/// <summary>A column as its distinct values and a code for each row. Code 0 is no value.</summary>
internal sealed record CodedColumn(string Name, object?[] Values, NarrowColumn Codes, bool HasEmpties)
{
    public int RowCount => Codes.Length;

    public object? this[int row] => Values[Codes[row]];

    /// <summary>The same rows with each distinct value converted; values that become equal are merged.</summary>
    public CodedColumn Select(Func<object?, object?> convert) =>
        WithValues(Array.ConvertAll(Values, value => convert(value)));

    /// <summary>The same rows with another value for each code; equal values are merged.</summary>
    public CodedColumn WithValues(object?[] values)
    {
        var merged = new CodedColumnBuilder(Name);
        Array.ForEach(values, merged.Append);
        CodedColumn map = merged.Build();
        if (values[0] is null && map.Values.Length == values.Length)
        {
            return this with { Values = map.Values };
        }

        int[] codes = new int[RowCount];
        for (int row = 0; row < codes.Length; row++)
        {
            codes[row] = (int)map.Codes[(int)Codes[row]];
        }

        return new CodedColumn(Name, map.Values, NarrowColumn.Create<int>(codes), codes.Contains(0));
    }

    /// <summary>The column as a measure that counts it sees it.</summary>
    public MeasureColumn ToCounted() => new ExactColumn(Codes, HasEmpties);
}
