using System.Globalization;
using MdxCompiler.Building;

namespace MdxCompiler.Sources.Databases;

/// <summary>
/// Reads numbers that a database sends as text: exactly where they fit a decimal, else as the nearest double.
/// </summary>
/// <param name="target">Where the numbers go.</param>
/// <param name="type">Their type in the database.</param>
internal sealed class DigitsSink(ColumnBuilder target, SqlType type) : ColumnBuilder(target.Name)
{
    // A measure keeps as many exactly. Beyond that, a decimal would be rounded twice on its way to a double.
    private const int MeasureDigits = 18;

    /// <summary>Makes NaN no value, and is told of each.</summary>
    public Action? OnNaN { get; init; }

    public override int RowCount => target.RowCount;

    public override void Expect(int rowCount) => target.Expect(rowCount);

    public override void Fill(CodedColumn column) => target.Fill(column);

    public override void AppendEmpty() => target.AppendEmpty();

    public override void AppendInteger(long value) => target.AppendInteger(value);

    public override void AppendDecimal(decimal value) => target.AppendDecimal(value);

    public override void AppendDouble(double value) => target.AppendDouble(value);

    public override void AppendLogical(bool value) => target.AppendLogical(value);

    public override void AppendDate(DateTime value) => target.AppendDate(value);

    public override void AppendText(string? value)
    {
        ReadOnlySpan<char> number = value.AsSpan().Contains('.') && !value.AsSpan().ContainsAny('e', 'E')
            ? value.AsSpan().TrimEnd('0').TrimEnd('.')
            : value;
        bool isKey = target is CodedColumnBuilder;
        int digits = number.TrimStart("-0").Length - number.Count('.');
        if (string.IsNullOrEmpty(value))
        {
            target.AppendEmpty();
        }
        else if (value == "NaN" && OnNaN is not null)
        {
            OnNaN();
            target.AppendEmpty();
        }
        else if (digits == 0 || type == SqlType.Integer)
        {
            AppendWhole(digits == 0 ? "0" : number, isKey);
        }
        else if (target is not NumberSink && digits <= (isKey ? SqlField.DecimalDigits : MeasureDigits)
            && decimal.TryParse(number, NumberStyles.Number, CultureInfo.InvariantCulture, out decimal exact))
        {
            target.AppendDecimal(exact);
        }
        else
        {
            AppendWide(number, isKey);
        }
    }

    private void AppendWhole(ReadOnlySpan<char> number, bool isKey)
    {
        if (!long.TryParse(number, CultureInfo.InvariantCulture, out long whole))
        {
            AppendWide(number, isKey);
        }
        else if (type == SqlType.Integer)
        {
            target.AppendInteger(whole);
        }
        else
        {
            target.AppendDecimal(whole);
        }
    }

    // A long whole number among keys is an id, and two ids must never be rounded to one.
    private void AppendWide(ReadOnlySpan<char> number, bool isKey)
    {
        if (isKey && !number.TrimStart('-').ContainsAnyExceptInRange('0', '9'))
        {
            target.AppendText(number.ToString());
        }
        else
        {
            target.AppendDouble(double.Parse(number, CultureInfo.InvariantCulture));
        }
    }
}
