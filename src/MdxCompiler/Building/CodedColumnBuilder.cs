using System.Runtime.InteropServices;
using MdxCompiler.Storage;

namespace MdxCompiler.Building;

/// <summary>Gives each distinct value of a column a code.</summary>
internal class CodedColumnBuilder(string name) : ColumnBuilder(name)
{
    private readonly Dictionary<long, int> integers = [];
    private readonly Dictionary<decimal, int> decimals = [];
    private readonly Dictionary<double, int> doubles = [];
    private readonly Dictionary<bool, int> logicals = [];
    private readonly Dictionary<DateTime, int> dates = [];
    private readonly Dictionary<string, int> texts = [];
    private readonly List<object?> values = [null];
    private List<int> codes = [];
    private CodedColumn? built;

    public override int RowCount => built?.RowCount ?? codes.Count;

    public override void Expect(int rowCount) => codes.EnsureCapacity(rowCount);

    public override void Fill(CodedColumn column) => built = column;

    public override void AppendEmpty() => codes.Add(0);

    public override void AppendInteger(long value) => Append(integers, value);

    public override void AppendDecimal(decimal value) => Append(decimals, value);

    // Which of -0 and 0 comes first must not name their member.
    public override void AppendDouble(double value) => Append(doubles, value == 0 ? 0 : value);

    public override void AppendLogical(bool value) => Append(logicals, value);

    public override void AppendDate(DateTime value) => Append(dates, value);

    public override void AppendText(string? value)
    {
        if (string.IsNullOrEmpty(value))
        {
            AppendEmpty();
        }
        else
        {
            Append(texts, value);
        }
    }

    public CodedColumn Build()
    {
        built ??= new CodedColumn(
            Name, [.. values], NarrowColumn.Create<int>(CollectionsMarshal.AsSpan(codes)), codes.Contains(0));
        codes = [];
        return built;
    }

    private void Append<T>(Dictionary<T, int> codeOf, T value)
        where T : notnull
    {
        ref int code = ref CollectionsMarshal.GetValueRefOrAddDefault(codeOf, value, out bool known);
        if (!known)
        {
            code = values.Count;
            values.Add(value);
        }

        codes.Add(code);
    }
}
