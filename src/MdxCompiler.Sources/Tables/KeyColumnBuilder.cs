using System.Text.RegularExpressions;
using MdxCompiler.Building;
using MdxCompiler.Sources.Files;

namespace MdxCompiler.Sources.Tables;

/// <summary>
/// A column that identifies or names members. A database types its columns, but in a file <c>5%</c> and <c>1E3</c> may
/// be numbers or codes, so this also keeps how the file spells them.
/// </summary>
/// <param name="name">The column's name.</param>
/// <param name="isText">Whether the model says that its values are text.</param>
internal sealed partial class KeyColumnBuilder(string name, bool isText) : CodedColumnBuilder(name)
{
    private FileColumn? source;

    public bool IsText => isText;

    /// <summary>The values as their source spells them.</summary>
    public CodedColumn Spellings => field ??= source?.Texts ?? Build();

    /// <summary>
    /// Whether values were read out of a form that no database would print, such as 5% or 01/13/2020.
    /// </summary>
    public bool IsInterpreted => source is not null && Build().Values is [_, not string, ..] && !IsPlain(Spellings);

    /// <summary>Whether they are texts that a database would keep as numbers, and so sort by value.</summary>
    public bool SortsByValue =>
        isText && source is not null && Spellings.Values.OfType<string>().All(text => PlainNumber().IsMatch(text));

    /// <summary>Whether a column has just the numbers and dates that SQL would print, and words.</summary>
    public static bool IsPlain(CodedColumn texts) => texts.Values.OfType<string>()
        .Where(text => text.AsSpan().ContainsAnyInRange('0', '9'))
        .All(text => PlainNumber().IsMatch(text) || IsoTime().IsMatch(text));

    /// <summary>
    /// Text stays text, unless every value would print again as it is: schemas call integer keys String too.
    /// </summary>
    public static CodedColumn AsText(FileColumn column) =>
        column.Texts is var texts && texts.Values.OfType<string>().All(text => PrintsTheSame().IsMatch(text))
            ? column.AsFound()
            : texts;

    /// <summary>The values to fill this with from a file.</summary>
    public CodedColumn Read(FileColumn column)
    {
        source = column;
        return isText ? AsText(column) : column.AsFound();
    }

    [GeneratedRegex(@"\A-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?\z")]
    private static partial Regex PlainNumber();

    [GeneratedRegex(@"\A[0-9]{4}-[0-9]{2}-[0-9]{2}(?:[ T][0-9:.]+)?\z")]
    private static partial Regex IsoTime();

    [GeneratedRegex(@"\A(?:0|-?[1-9][0-9]{0,14}|[0-9]{4}-[0-9]{2}-[0-9]{2}|true|false)\z")]
    private static partial Regex PrintsTheSame();
}
