using System.Globalization;
using MdxCompiler.Building;
using MdxCompiler.Model;
using MdxCompiler.Sources.Tables;

namespace MdxCompiler.Sources.Databases;

/// <summary>Collects the numbers that a database has worked out, as cells hold them.</summary>
internal class NumberSink(string name) : ColumnBuilder(name)
{
    public List<double> Values { get; } = [];

    public override int RowCount => Values.Count;

    public override void Expect(int rowCount) => Values.EnsureCapacity(rowCount);

    public override void Fill(CodedColumn column)
    {
        for (int row = 0; row < column.RowCount; row++)
        {
            Append(column[row]);
        }
    }

    public override void AppendEmpty() => AppendDouble(Number.Empty.Value);

    public override void AppendInteger(long value) => AppendDouble(value);

    public override void AppendDecimal(decimal value) => AppendDouble((double)value);

    public override void AppendDouble(double value) => Values.Add(value);

    public override void AppendLogical(bool value) => AppendDouble(value ? 1 : 0);

    public override void AppendDate(DateTime value) => AppendDouble(ExtremeCoding.SecondsOf(value));

    // An integer too wide for a long comes as text.
    public override void AppendText(string? value) =>
        AppendDouble(
            double.TryParse(value, CultureInfo.InvariantCulture, out double number)
                ? number
                : throw BadValue(value ?? "", "a number"));
}
