using System.Globalization;
using MdxCompiler.Building;
using MdxCompiler.Sources.Databases;
using MdxCompiler.Sources.Files;
using MdxCompiler.Storage;

namespace MdxCompiler.Sources.Tables;

/// <summary>What the numbers of a minimum or a maximum stand for.</summary>
/// <param name="AreDates">Whether they are seconds since 1970.</param>
/// <param name="Texts">The texts in order, where the numbers are places in this list.</param>
internal readonly record struct ExtremeCoding(bool AreDates, string[]? Texts = null)
{
    public static double SecondsOf(DateTime date) => (date - DateTime.UnixEpoch).TotalSeconds;
}

/// <summary>
/// The column of a minimum or a maximum. Facts are numbers, so dates and texts become numbers in the same order.
/// </summary>
/// <param name="name">The column's name.</param>
/// <param name="mayBeText">Whether text is a value, and not a mistake among numbers.</param>
internal sealed class ExtremeColumnBuilder(string name, bool mayBeText) : ColumnBuilder(name)
{
    // The first value chooses between the two, so numbers never pay for a dictionary.
    private readonly NumberColumnBuilder numbers = new(name);
    private CodedColumnBuilder? others;
    private bool hasNumbers;
    private (MeasureColumn, ExtremeCoding)? built;

    public override int RowCount => Target.RowCount;

    private ColumnBuilder Target => others ?? (ColumnBuilder)numbers;

    /// <summary>The values to fill this with from a file.</summary>
    public CodedColumn Read(FileColumn column)
    {
        CodedColumn found = column.AsFound(mayMerge: true);
        return found.Values is [_, DateTime, ..] ? found
            : mayBeText ? (KeyColumnBuilder.IsPlain(column.Texts) ? found : column.Texts)
            : column.FindStray() is { } stray ? throw stray.Place.Error(stray.Problem)
            : column.AsNumbers();
    }

    public (MeasureColumn Column, ExtremeCoding Coding) Build() =>
        built ??= others is null ? (numbers.Build(), default) : Encode(TextValues.Retype(others.Build()));

    public override void Expect(int rowCount) => Target.Expect(rowCount);

    public override void Fill(CodedColumn column) =>
        (column.Values is [_, DateTime or string, ..] ? ForOther() : ForNumber()).Fill(column);

    public override void AppendEmpty() => Target.AppendEmpty();

    public override void AppendInteger(long value) => ForNumber().AppendInteger(value);

    public override void AppendDecimal(decimal value) => ForNumber().AppendDecimal(value);

    public override void AppendDouble(double value) => ForNumber().AppendDouble(value);

    public override void AppendLogical(bool value) => ForNumber().AppendLogical(value);

    public override void AppendDate(DateTime value) => ForOther().AppendDate(value);

    public override void AppendText(string? value) =>
        (string.IsNullOrEmpty(value) ? Target : ForOther()).AppendText(value);

    private ColumnBuilder ForNumber()
    {
        hasNumbers = true;
        return Target;
    }

    private ColumnBuilder ForOther()
    {
        if (others is null && !hasNumbers)
        {
            others = new CodedColumnBuilder(Name);
            for (int row = 0; row < numbers.RowCount; row++)
            {
                others.AppendEmpty();
            }
        }

        return Target;
    }

    private (MeasureColumn, ExtremeCoding) Encode(CodedColumn column)
    {
        var coding = new ExtremeCoding(AreDates: column.Values.Skip(1).All(value => value is DateTime));
        if (coding.AreDates)
        {
            column = column.Select(value => value is DateTime date ? ExtremeCoding.SecondsOf(date) : null);
        }
        else if (mayBeText)
        {
            StringComparer order = StringComparer.Create(CultureInfo.InvariantCulture, CompareOptions.None);
            string[] texts = [.. column.Values.Skip(1).Select(Hierarchy.KeyText).Distinct().Order(order)];
            Dictionary<string, long> places = texts.Index().ToDictionary(text => text.Item, text => (long)text.Index);
            column = column.Select(value => value is null ? null : places[Hierarchy.KeyText(value)]);
            coding = coding with { Texts = texts };
        }

        var encoded = new NumberColumnBuilder(Name);
        encoded.Fill(column);
        return (encoded.Build(), coding);
    }
}
