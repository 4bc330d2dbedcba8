using System.Globalization;
using MdxCompiler.Building;

namespace MdxCompiler.Sources.Databases;

/// <summary>
/// Recognises dates and logical values that a database keeps as text for want of a type, so that they load as they
/// would from a file.
/// </summary>
internal static class TextValues
{
    private static readonly string[] DateForms =
        ["yyyy-MM-dd", "yyyy-MM-dd HH:mm:ss.FFFFFFF", "yyyy-MM-ddTHH:mm:ss.FFFFFFF"];

    /// <summary>
    /// The column as dates or logical values if all its values are the one or the other; else as it is.
    /// </summary>
    public static CodedColumn Retype(CodedColumn column) =>
        Convert(column, AsDate) ?? Convert(column, AsLogical) ?? column;

    public static object? AsDate(string text) =>
        DateTime.TryParseExact(text, DateForms, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime date)
            ? date
            : null;

    private static CodedColumn? Convert(CodedColumn column, Func<string, object?> parse) =>
        column.Values.Skip(1).All(value => value is string text && parse(text) is not null)
            ? column.Select(value => value is string text ? parse(text) : null)
            : null;

    private static object? AsLogical(string text) => bool.TryParse(text, out bool truth) ? truth : null;
}
