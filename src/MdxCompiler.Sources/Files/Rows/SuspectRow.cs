namespace MdxCompiler.Sources.Files.Rows;

/// <summary>A row that by its looks alone may be a total. <see cref="TotalRows"/> decides.</summary>
/// <param name="Row">Its cells.</param>
/// <param name="Column">Where its label stands, or would stand.</param>
/// <param name="Label">The label; of no kind where the row has only numbers, or only its formula shows it.</param>
internal sealed record SuspectRow(Record Row, int Column, TotalLabel Label)
{
    public bool HasTotalFormula { get; init; }

    /// <summary>Whether every other cell is a number or empty.</summary>
    public bool HasOnlyNumbers => Row.Cells.Index().All(cell => cell.Index == Column || IsNumberOrEmpty(cell.Item));

    public string Text => Row.Cells.ElementAtOrDefault(Column) ?? "";

    /// <summary>Null for an ordinary row. Every row of a file comes here, so those cost no allocation.</summary>
    public static SuspectRow? Of(RecordReader record, TableLayout layout)
    {
        int first = 0;
        while (first < record.Count && !CellText.HasLetter(record[first]))
        {
            first++;
        }

        if (record.SumsItsColumn)
        {
            return new SuspectRow(record.ToRecord(), first, default) { HasTotalFormula = true };
        }

        if (first == record.Count)
        {
            return record[layout.FirstColumn].IsEmpty
                && new SuspectRow(record.ToRecord(), layout.FirstColumn, default) is { HasOnlyNumbers: true } unlabelled
                    ? unlabelled
                    : null;
        }

        int last = record.Count - 1;
        bool hasGap = false;
        while (last > first && record[last] is var cell && !CellText.HasLetter(cell))
        {
            hasGap |= cell.IsEmpty;
            last--;
        }

        if (last == first)
        {
            return Labelled(record, first, TotalLabel.Of(record[first]), hasGap);
        }

        // The last letters may be a currency or #N/A. Or they are the label, after the names of the outer groups.
        bool mayBeAmount = !char.IsLetter(record[last][0]);
        bool isSetOff = record[first + 1].IsEmpty;
        return Labelled(record, first, LabelOf(record[first], mayBeQualified: mayBeAmount || isSetOff), isSetOff)
            ?? Labelled(record, last, LabelOf(record[last], mayBeQualified: hasGap), hasGap);
    }

    private static bool IsNumberOrEmpty(string cell) =>
        cell.Length == 0 || (NumberText.MayBeNumber(cell) && NumberText.IsNumber(cell))
        || CellText.IsPlaceholder(cell) || CellText.IsError(cell);

    private static TotalLabel LabelOf(ReadOnlySpan<char> cell, bool mayBeQualified) =>
        mayBeQualified ? TotalLabel.Of(cell) : TotalLabel.OfWhole(cell);

    private static SuspectRow? Labelled(RecordReader record, int column, TotalLabel label, bool hasGap)
    {
        if (label.Kind == TotalLabelKind.None)
        {
            return null;
        }

        // Colgate Total in a full row of texts and dates is a product.
        var suspect = new SuspectRow(record.ToRecord(), column, label);
        bool isWhole = label.Kind is TotalLabelKind.Word or TotalLabelKind.Phrase;
        return isWhole || hasGap || suspect.HasOnlyNumbers ? suspect : null;
    }
}
