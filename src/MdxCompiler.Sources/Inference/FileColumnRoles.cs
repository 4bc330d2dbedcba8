using System.Globalization;
using System.Text.RegularExpressions;
using MdxCompiler.Diagnostics;
using MdxCompiler.Sources.Files;

namespace MdxCompiler.Sources.Inference;

/// <summary>Gives each column of a text file or workbook its role.</summary>
internal static partial class FileColumnRoles
{
    public static List<InferredColumn> Of(DataFile file)
    {
        List<InferredColumn> columns = [];
        bool followsTimes = false;
        foreach ((int index, FileColumn column) in file.AllColumns().Index())
        {
            if (column.IsEmpty && !file.HasHeading(index))
            {
                continue;
            }

            ColumnRole role = RoleOf(column, file.HasHeading(index), file);
            bool isFirstDate = role == ColumnRole.Date && !columns.Exists(other => other.Role == ColumnRole.Date);
            columns.Add(new InferredColumn(column.Name, role)
            {
                KeepsDimension = isFirstDate && (followsTimes || column.Any(DateText.HasForeignWord)),
            });
            followsTimes |= file.IsWorkbook && role == ColumnRole.Label && column.Any(DateText.IsTimeOfDay);
        }

        return columns;
    }

    [GeneratedRegex(@"(?<![a-z])(?i:date|datum)(?![a-z])|Date(?![a-z])|[ _][Aa]t$")]
    private static partial Regex DateHeading();

    private static ColumnRole RoleOf(FileColumn column, bool hasHeading, DataFile file)
    {
        // One slip must not quietly turn a measure into a dimension. Codes are one in any case.
        if (column.FindStray() is { } stray)
        {
            return NumberRoles.NamesCode(new Heading(column.Name))
                ? ColumnRole.Label
                : throw stray.Place.Error(stray.Problem);
        }

        if (column.HoldsNumbers)
        {
            return RoleOfNumbers(column, hasHeading, file);
        }

        object? first = column.AsFound().Values.ElementAtOrDefault(1);
        if (column.MayBeLists)
        {
            file.Monitor.Warn(new Place(file.Path), Problems.Assumed(
                $"Column '{column.Name}' is a dimension, since its commas may make lists:"
                + " other numbers have a decimal point."
                + ReadSettings.Advice(file.Path, "'decimal: comma', if it holds amounts,")));
        }
        else if (first is string && column.IsMostlyTyped() && !NumberRoles.NamesCode(new Heading(column.Name)))
        {
            file.Monitor.Warn(new Place(file.Path), Problems.Assumed(
                $"Column '{column.Name}' is a dimension,"
                + " since only some of its values are numbers or dates of one kind."));
        }

        return first is DateTime ? ColumnRole.Date : ColumnRole.Label;
    }

    private static ColumnRole RoleOfNumbers(FileColumn column, bool hasHeading, DataFile file)
    {
        if (DateHeading().IsMatch(column.Name) && column.MayBeDates())
        {
            file.Monitor.Warn(new Place(file.Path), Problems.Assumed(
                $"The numbers in column '{column.Name}' are taken for dates, as its heading suggests."));
            return ColumnRole.Date;
        }

        // Data frames write their row numbers first, under no heading.
        IEnumerable<double> numbers =
            column.DistinctNumbers.Select(number => number.ToDouble(CultureInfo.InvariantCulture));
        var profile = NumberProfile.Of(file.RowCount, numbers);
        return !hasHeading && profile is { AreConsecutive: true, Rows: > 1 }
            ? ColumnRole.Identifier
            : NumberRoles.Of(column.Name, profile, new Place(file.Path), file.Monitor);
    }
}
