using System.Data.Common;
using MdxCompiler.Building;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;

namespace MdxCompiler;

/// <summary>
/// Describes a cube over one flat table, and builds it from a data reader or from arrays. Not thread-safe.
/// </summary>
/// <param name="name">The name that queries give after <c>FROM</c>.</param>
public sealed class CubeBuilder(string name)
{
    private readonly List<FlatDimension> dimensions = [];
    private readonly List<MeasureSpec> measures = [];
    private readonly List<MemberDefinition> calculated = [];

    internal string Name => name;

    internal IReadOnlyList<FlatDimension> Dimensions => dimensions;

    internal IReadOnlyList<MeasureSpec> Measures => measures;

    internal IReadOnlyList<MemberDefinition> CalculatedMembers => calculated;

    /// <summary>Adds a dimension. An empty level value becomes the member <c>(none)</c>.</summary>
    /// <param name="name">The dimension's name.</param>
    /// <param name="levels">The levels from the top down; by default one, named after the dimension.</param>
    /// <param name="allMemberName">
    /// The name of the top member; by default <c>All</c> and the dimension's name in the plural.
    /// </param>
    public CubeBuilder AddDimension(string name, IEnumerable<LevelSpec>? levels = null, string? allMemberName = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        ImmutableArray<LevelSpec> all = [.. levels ?? []];
        dimensions.Add(new FlatDimension(name, all.IsEmpty ? [new LevelSpec(name)] : all, allMemberName));
        return this;
    }

    /// <summary>
    /// Adds a time dimension with a calendar hierarchy, a Weekly one and, given a first month, a Fiscal one.
    /// </summary>
    /// <param name="name">The dimension's name, usually <c>Time</c>.</param>
    /// <param name="dateColumn">The column of the facts' dates.</param>
    /// <param name="fiscalYearStart">The month, 1 to 12, in which the fiscal year begins.</param>
    public CubeBuilder AddTimeDimension(string name, string dateColumn, int? fiscalYearStart = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        ArgumentException.ThrowIfNullOrEmpty(dateColumn);
        if (fiscalYearStart is < 1 or > 12)
        {
            throw new MdxException(
                Problems.InvalidModel($"The fiscal year must start in a month from 1 to 12, not {fiscalYearStart}."));
        }

        dimensions.Add(new FlatDimension(name, [], DateColumn: dateColumn, FiscalYearStart: fiscalYearStart));
        return this;
    }

    /// <summary>Adds a stored measure. The first is the cube's default.</summary>
    public CubeBuilder AddMeasure(MeasureSpec measure)
    {
        ArgumentNullException.ThrowIfNull(measure);
        measures.Add(measure);
        return this;
    }

    /// <summary>Adds a calculated member. Its formula is checked when a query first uses it.</summary>
    /// <param name="name">The member's name.</param>
    /// <param name="formula">An MDX expression.</param>
    /// <param name="format">The format string.</param>
    /// <param name="dimension">The name of its dimension or hierarchy, such as <c>Time.Weekly</c>.</param>
    public CubeBuilder AddCalculatedMember(
        string name, string formula, string? format = null, string dimension = "Measures")
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        ArgumentNullException.ThrowIfNull(formula);
        calculated.Add(new MemberDefinition(MdxName.Quote(dimension), name, formula) { Format = format });
        return this;
    }

    /// <summary>Reads the facts to their end and builds the cube.</summary>
    /// <param name="facts">The rows; the caller disposes of the reader.</param>
    /// <param name="progress">Told the number of rows read so far, now and then.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="MdxException">A column is missing or holds a value of the wrong type.</exception>
    public Cube Build(
        DbDataReader facts, IProgress<long>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(facts);
        return Build(table => table.Read(facts, progress, cancellationToken));
    }

    /// <summary>Builds the cube from arrays of equal length, by column name. The values are copied.</summary>
    /// <exception cref="MdxException">A column is missing or holds a value of the wrong type.</exception>
    public Cube BuildFromArrays(IReadOnlyDictionary<string, Array> columns)
    {
        ArgumentNullException.ThrowIfNull(columns);
        return Build(table => table.Read(columns));
    }

    internal Cube Build(Action<TableReader> read)
    {
        var layout = new FlatCubeLayout([.. dimensions], [.. measures]);
        read(layout.Table);
        return layout.Build(name).WithDefinitions([.. calculated], []);
    }
}
