using System.Globalization;
using MdxCompiler.Sources.Tables;

namespace MdxCompiler.Sources.Parquet;

/// <summary>The files of a table that have the same columns, with DuckDB's name for each column's type.</summary>
internal sealed record ParquetLayout(string[] Files, OrderedDictionary<string, string> Types)
{
    private const int MaxDecimalDigits = 38;
    private const int IntegerDigits = 20;

    /// <summary>A column as it must be read so that a union with the table's other layouts rounds no value.</summary>
    public string ColumnOf(string name, IEnumerable<ParquetLayout> all)
    {
        string column = TableQuery.Quote(name);
        string[] types = [.. all.Select(layout => layout.Types.GetValueOrDefault(name)).OfType<string>().Distinct()];
        if (types.Length == 1 || !types.All(IsNumber) || FitOneDecimal(types))
        {
            return column;
        }

        // Through its shortest text, so that the float 0.1 is not 0.10000000149.
        string value = Types[name] == "FLOAT" ? $"CAST({column} AS VARCHAR)" : column;
        return $"CAST({value} AS DOUBLE) AS {column}";
    }

    private static bool IsFloat(string type) => type is "FLOAT" or "DOUBLE";

    private static bool IsNumber(string type) =>
        IsFloat(type) || type is "INTEGER" or "UINTEGER" or [.., 'I', 'N', 'T'] || DecimalOf(type) is not null;

    private static bool FitOneDecimal(string[] types)
    {
        (int Whole, int Places)[] digits = [.. types.Select(type => DecimalOf(type) ?? (IntegerDigits, 0))];
        return !types.Any(IsFloat) && digits.Max(of => of.Whole) + digits.Max(of => of.Places) <= MaxDecimalDigits;
    }

    private static (int Whole, int Places)? DecimalOf(string type)
    {
        if (type.Split('(', ',', ')') is not ["DECIMAL", var precision, var scale, ""])
        {
            return null;
        }

        int places = int.Parse(scale, CultureInfo.InvariantCulture);
        return (int.Parse(precision, CultureInfo.InvariantCulture) - places, places);
    }
}
