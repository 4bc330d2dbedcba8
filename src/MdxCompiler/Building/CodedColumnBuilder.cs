using System.Globalization;
using System.Runtime.InteropServices;
using MdxCompiler.Storage;

namespace MdxCompiler.Building;

/// <summary>Gives each distinct value of a column a code.</summary>
internal class CodedColumnBuilder(string name) : ColumnBuilder(name)
{
    private readonly Dictionary<long, int> integerCodes = [];
    private readonly Dictionary<object, int> otherCodes = [];
    private readonly List<object?> values = [null];
    private List<int> codes = [];
    private CodedColumn? built;

    public override int RowCount => built?.RowCount ?? codes.Count;

    public override void AppendInteger(long value)
    {
        ref int code = ref CollectionsMarshal.GetValueRefOrAddDefault(integerCodes, value, out bool known);
        codes.Add(known ? code : code = AddValue(value));
    }

    public CodedColumn Build()
    {
        built ??= new CodedColumn(Name, [.. values], NarrowColumn.Create<int>(CollectionsMarshal.AsSpan(codes)), codes.Contains(0));
        codes = [];
        return built;
    }

    protected override void AppendNormalized(object? value)
    {
        switch (value)
        {
            case null:
                codes.Add(0);
                break;
            case long integer:
                AppendInteger(integer);
                break;
            default:
                ref int code = ref CollectionsMarshal.GetValueRefOrAddDefault(otherCodes, value, out bool known);
                codes.Add(known ? code : code = AddValue(value));
                break;
        }
    }

    private int AddValue(object value)
    {
        values.Add(value);
        return values.Count - 1;
    }
}

/// <summary>Codes a column of dates by their day.</summary>
internal sealed class DayColumnBuilder(string name) : CodedColumnBuilder(name)
{
    private static readonly string[] IsoForms = ["yyyy-MM-dd", "yyyy-MM-dd HH:mm", "yyyy-MM-dd HH:mm:ss.FFFFFFF", "yyyy-MM-ddTHH:mm:ss.FFFFFFF"];

    public override void AppendInteger(long value) => throw BadValue(value, "a date");

    protected override void AppendNormalized(object? value) => base.AppendNormalized(value switch
    {
        null => null,
        DateTime date => date.Date,
        string text when DateTime.TryParseExact(text, IsoForms, CultureInfo.InvariantCulture, DateTimeStyles.AllowWhiteSpaces, out DateTime date) => date.Date,
        _ => throw BadValue(value, "a date"),
    });
}
