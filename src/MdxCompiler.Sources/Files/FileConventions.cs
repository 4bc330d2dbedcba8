using MdxCompiler.Diagnostics;

namespace MdxCompiler.Sources.Files;

/// <summary>
/// Settles how to read a column whose values all make sense in two ways, such as 01/02/2020 or 1.234, from the rest of
/// its file.
/// </summary>
/// <param name="file">The file.</param>
/// <param name="delimiter">Its delimiter; null for a workbook.</param>
internal sealed class FileConventions(DataFile file, char? delimiter)
{
    /// <summary>False for a comma-delimited file that has decimal points, where 1,2 is a list.</summary>
    public bool AllowsDecimalComma =>
        delimiter != ',' || !file.AllColumns().Any(other => other.OwnDecimalMark == DecimalMark.Point);

    /// <summary>The order for a column of which <paramref name="example"/> reads both ways.</summary>
    public DateOrder DateOrderFor(string column, string example, Place place)
    {
        if (Agreed(other => other.OwnDateOrder) is { } order)
        {
            return order;
        }

        // Nobody puts the month first between points.
        return example.AsSpan(0, 3).Contains('.') ? DateOrder.Dmy : throw place.Error(Problems.AmbiguousData(
            $"Column '{column}' holds '{example}',"
            + " and no date in the file shows whether the day or the month comes first."
            + ReadSettings.Advice(file.Path, "'dateOrder: dmy' or 'dateOrder: mdy'")));
    }

    /// <summary>The mark for a column of which <paramref name="example"/> reads both ways.</summary>
    public DecimalMark DecimalMarkFor(string column, string example, Place place)
    {
        // A workbook's numbers reach us with a point, whatever its text cells have.
        bool hasPoint = example.Contains('.', StringComparison.Ordinal);
        if (delimiter is null && hasPoint)
        {
            return DecimalMark.Point;
        }

        if (Agreed(other => other.OwnDecimalMark) is { } mark)
        {
            if (delimiter == ',' && mark == DecimalMark.Comma)
            {
                string setting = ReadSettings.Advice(file.Path, "'decimal: point', if that is wrong,");
                file.Monitor.Warn(place, Problems.Assumed(
                    $"Column '{column}' holds '{example}', which is read with a decimal comma as another column is."
                    + setting));
            }

            return mark;
        }

        string doubt = $"Column '{column}' holds '{example}', and no number in the file shows"
            + $" whether the {(hasPoint ? "point" : "comma")} marks decimals or thousands.";
        string advice = ReadSettings.Advice(file.Path, "'decimal: point' or 'decimal: comma'");
        if (delimiter == ';' || (delimiter != ',' && !hasPoint))
        {
            throw place.Error(Problems.AmbiguousData(doubt + advice));
        }

        // Where decimals have a comma, programs do not separate values with one.
        if (delimiter != ',' || !hasPoint)
        {
            file.Monitor.Warn(place, Problems.Assumed(
                $"{doubt} It is read as marking {(hasPoint ? "decimals" : "thousands")}.{advice}"));
        }

        return DecimalMark.Point;
    }

    private T? Agreed<T>(Func<FileColumn, T?> evidence)
        where T : struct =>
            file.AllColumns().Select(evidence).OfType<T>().Distinct().ToArray() is [T only] ? only : null;
}
