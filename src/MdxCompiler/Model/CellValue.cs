using System.Globalization;
using MdxCompiler.Model;

namespace MdxCompiler;

/// <summary>What a <see cref="CellValue"/> holds.</summary>
public enum CellValueKind
{
    /// <summary>No value.</summary>
    Empty,

    /// <summary>A number.</summary>
    Number,

    /// <summary>A text.</summary>
    Text,

    /// <summary>True or false.</summary>
    Logical,

    /// <summary>A wall-clock date and time.</summary>
    Date,

    /// <summary>The cell's formula failed; the rest of the result stands.</summary>
    Error,
}

/// <summary>The value of a cell or a member property, of any type, without boxing. The default is empty.</summary>
public readonly record struct CellValue
{
    private readonly long bits;

    // The text, the error, or the marker that says how to read the bits; null for empty.
    private readonly object? reference;

    private CellValue(long bits, object? reference)
    {
        this.bits = bits;
        this.reference = reference;
    }

    /// <summary>What this value holds.</summary>
    public CellValueKind Kind => reference switch
    {
        null => CellValueKind.Empty,
        Marker marker => marker.Kind,
        string => CellValueKind.Text,
        _ => CellValueKind.Error,
    };

    /// <summary>Whether there is no value.</summary>
    public bool IsEmpty => reference is null;

    /// <summary>The number, or null for any other kind.</summary>
    public double? Number => IsNumber ? BitConverter.Int64BitsToDouble(bits) : null;

    /// <summary>The text, or null for any other kind.</summary>
    public string? Text => reference as string;

    /// <summary>The truth value, or null for any other kind.</summary>
    public bool? Logical => reference == Marker.Logical ? bits != 0 : null;

    /// <summary>The date, or null for any other kind.</summary>
    public DateTime? Date => reference == Marker.Date ? new DateTime(bits) : null;

    /// <summary>Why the cell failed, or null for any other kind.</summary>
    public Diagnostic? Error => reference as Diagnostic;

    internal bool IsNumber => reference == Marker.Number || reference == Marker.Integer;

    /// <summary>Whether the number is of Mondrian's integer type, which converts to text without <c>.0</c>.</summary>
    internal bool IsInteger => reference == Marker.Integer;

    /// <summary>
    /// The value as a <see cref="double"/>, <see cref="string"/>, <see cref="bool"/>, <see cref="DateTime"/>,
    /// <see cref="Diagnostic"/> or null.
    /// </summary>
    public object? ToObject() => Kind switch
    {
        CellValueKind.Number => Number,
        CellValueKind.Logical => Logical,
        CellValueKind.Date => Date,
        _ => reference,
    };

    /// <summary>The value in the invariant culture, without a format string.</summary>
    public override string ToString() => Kind switch
    {
        CellValueKind.Logical => bits != 0 ? "true" : "false",
        CellValueKind.Date =>
            new DateTime(bits).ToString(
                bits % TimeSpan.TicksPerDay == 0 ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
        CellValueKind.Error => Error!.Heading,
        _ => Convert.ToString(ToObject(), CultureInfo.InvariantCulture) ?? "",
    };

    internal static CellValue Of(Number number) =>
        number.IsEmpty ? default : new(BitConverter.DoubleToInt64Bits(number.Value), Marker.Number);

    internal static CellValue OfInteger(Number number) =>
        number.IsEmpty ? default : new(BitConverter.DoubleToInt64Bits(number.Value), Marker.Integer);

    internal static CellValue Of(string? text) => new(0, text);

    internal static CellValue Of(bool truth) => new(truth ? 1 : 0, Marker.Logical);

    internal static CellValue Of(Moment moment) => moment.IsEmpty ? default : new(moment.Value.Ticks, Marker.Date);

    internal static CellValue Of(Diagnostic error) => new(0, error);

    internal static CellValue OfObject(object? value) => value switch
    {
        null or DBNull => default,
        CellValue same => same,
        string text => Of(text),
        bool truth => Of(truth),
        DateTime date => Of(new Moment(date)),
        DateOnly day => Of(new Moment(day.ToDateTime(TimeOnly.MinValue))),
        double or float or decimal => Of(new Number(Convert.ToDouble(value, CultureInfo.InvariantCulture))),
        long or int or short or sbyte or ulong or uint or ushort or byte =>
            OfInteger(Convert.ToDouble(value, CultureInfo.InvariantCulture)),
        _ => Of(Convert.ToString(value, CultureInfo.InvariantCulture)),
    };

    private sealed class Marker(CellValueKind kind)
    {
        public static readonly Marker Number = new(CellValueKind.Number);
        public static readonly Marker Integer = new(CellValueKind.Number);
        public static readonly Marker Logical = new(CellValueKind.Logical);
        public static readonly Marker Date = new(CellValueKind.Date);

        public CellValueKind Kind => kind;
    }
}
