using System.Globalization;

namespace MdxCompiler.Building;

/// <summary>Codes a column of dates by their day.</summary>
internal sealed class DayColumnBuilder(string name) : CodedColumnBuilder(name)
{
    private const string Expected = "a date";

    private static readonly string[] IsoForms =
        ["yyyy-MM-dd", "yyyy-MM-dd HH:mm", "yyyy-MM-dd HH:mm:ss.FFFFFFF", "yyyy-MM-ddTHH:mm:ss.FFFFFFF"];

    public override void Fill(CodedColumn column) =>
        base.Fill(
            column.Select(value =>
                value is null ? null : (value as DateTime? ?? throw BadValue(value, Expected)).Date));

    public override void AppendInteger(long value) => throw BadValue(value, Expected);

    public override void AppendDecimal(decimal value) => throw BadValue(value, Expected);

    public override void AppendDouble(double value) => throw BadValue(value, Expected);

    public override void AppendLogical(bool value) => throw BadValue(value, Expected);

    public override void AppendDate(DateTime value) => base.AppendDate(value.Date);

    public override void AppendText(string? value)
    {
        if (string.IsNullOrEmpty(value))
        {
            AppendEmpty();
            return;
        }

        bool isDate = DateTime.TryParseExact(
            value, IsoForms, CultureInfo.InvariantCulture, DateTimeStyles.AllowWhiteSpaces, out DateTime date);
        AppendDate(isDate ? date : throw BadValue(value, Expected));
    }
}
