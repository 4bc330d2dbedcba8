using MdxCompiler.Storage;

namespace MdxCompiler.Building;

/// <summary>A column as its distinct values and a code for each row. Code 0 is no value.</summary>
internal sealed record CodedColumn(string Name, object?[] Values, NarrowColumn Codes, bool HasEmpties)
{
    public int RowCount => Codes.Length;

    public object? this[int row] => Values[Codes[row]];

    /// <summary>The same rows with each distinct value converted; values that become equal are merged.</summary>
    public CodedColumn Select(Func<object?, object?> convert)
    {
        var merged = new CodedColumnBuilder(Name);
        foreach (object? value in Values)
        {
            merged.Append(convert(value));
        }

        CodedColumn map = merged.Build();
        int[] codes = [.. Enumerable.Range(0, RowCount).Select(row => (int)map.Codes[(int)Codes[row]])];
        return new CodedColumn(Name, map.Values, NarrowColumn.Create<int>(codes), codes.Contains(0));
    }

    /// <summary>The column as a measure that counts it sees it.</summary>
    public MeasureColumn ToCounted() => new ExactColumn(Codes, HasEmpties);
}
