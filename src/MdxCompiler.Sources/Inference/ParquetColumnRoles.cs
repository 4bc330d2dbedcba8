using System.Numerics;
using MdxCompiler.Diagnostics;
using MdxCompiler.Sources.Parquet;

namespace MdxCompiler.Sources.Inference;

/// <summary>Gives each column of a Parquet file its role.</summary>
internal static class ParquetColumnRoles
{
    // Enough to show the shape of numbers, and read at once from a file of any size.
    private const int SampleRows = 4096;

    public static List<InferredColumn> Of(ParquetTable table, Place file, LoadMonitor monitor)
    {
        string[] numeric = [.. table.Columns.Where(column => IsNumber(column.Type)).Select(column => column.Name)];
        Dictionary<string, List<double>> samples = numeric.Zip(table.Sample(numeric, SampleRows)).ToDictionary();
        List<InferredColumn> columns = [];
        foreach ((string name, Type type) in table.Columns)
        {
            if (type.IsGenericType || type == typeof(Stream))
            {
                monitor.Warn(file, Problems.Assumed(
                    $"Column '{name}' holds lists, records or binary data, and is left out."));
            }
            else if (samples.TryGetValue(name, out List<double>? numbers))
            {
                var profile = NumberProfile.Of(numbers.Count, numbers.Distinct());
                columns.Add(new InferredColumn(name, NumberRoles.Of(name, profile, file, monitor)));
            }
            else
            {
                columns.Add(new InferredColumn(name, IsDate(type) ? ColumnRole.Date : ColumnRole.Label));
            }
        }

        return columns;
    }

    private static bool IsNumber(Type type) =>
        type == typeof(BigInteger) || Type.GetTypeCode(type) is >= TypeCode.SByte and <= TypeCode.Decimal;

    private static bool IsDate(Type type) =>
        type == typeof(DateTime) || type == typeof(DateOnly) || type == typeof(DateTimeOffset);
}
