using MdxCompiler.Catalog;
using MdxCompiler.Diagnostics;
using MdxCompiler.Editing;
using MdxCompiler.Model;
using static System.FormattableString;

namespace MdxCompiler.Reports;

/// <summary>
/// Writes the formulas of the standard calculations. They become ordinary report-specific measures, which the user may
/// edit.
/// </summary>
internal static class Calculations
{
    private const string Percent = "0.00%";
    private const string NoTotal = "-- annotations.total=none\n";
    private const string Rows = "VisibleSeriesSet()";
    private const string RowNumber = $"Rank(CurrentTuple({Rows}), {Rows})";

    public static ReportDefinition Add(ReportSession session, StandardCalculation calculation)
    {
        BoundReport report = session.Report;
        Hierarchy measures = report.Members.Schema.Measures;
        if (session.Resolve(calculation.Measure) is not Member { IsMeasure: true } measure)
        {
            throw Refusal($"{calculation.Measure} is not a measure");
        }

        BoundSelection shown = report.Axes.FirstOrDefault(selection => selection.IsMeasures)
            ?? throw Refusal("the report has no measures on its columns or rows");
        string name = report.Members.NameOf(measure);
        string unique = report.Members.UniqueNameOf(measure);
        bool looksBack = calculation.Kind
            is CalculationKind.TimeAgo or CalculationKind.TimeAgoChange or CalculationKind.TimeAgoPercentChange;
        MemberFormula member = looksBack ? OverTime(report, calculation, name, unique)
            : report.Columns.Contains(shown) && !report.Rows.IsEmpty ? OverRows(calculation.Kind, name, unique)
            : throw Refusal("it works down the rows, so the report needs rows, and its measures on the columns");
        member = member with { Name = calculation.Name ?? report.UnusedName(measures, member.Name) };
        if ((NameRules.Check("calculated member", member.Name) ?? Clash()) is { } problem)
        {
            throw new MdxException(problem);
        }

        return report.Definition.Replace(
            shown.Source, shown.Source with { Members = [.. shown.Source.Members, member.UniqueName] })
            with
        { Members = [.. report.Definition.Members, member] };

        Problem? Clash() =>
            report.UnusedName(measures, member.Name) == member.Name
                ? null
                : Problems.NameTaken(member.Name, measures.Name);
    }

    private static MemberFormula OverRows(CalculationKind kind, string name, string measure)
    {
        string total = $"Sum({Rows}, {measure})";
        return kind switch
        {
            CalculationKind.Average => Statistic("Average", "Avg"),
            CalculationKind.Median => Statistic("Median", "Median"),
            CalculationKind.Min => Statistic("Min", "Min"),
            CalculationKind.Max => Statistic("Max", "Max"),
            CalculationKind.PercentOfTotal =>
                new($"% of total {name}", When($"{total} <> 0", $"{measure} / {total}")) { Format = Percent },
            CalculationKind.CumulativeSum => new($"Cumulative {name}", WhereValued($"CumulativeSeriesSum({measure})")),
            CalculationKind.CumulativeSumThroughEmpty => new($"Cumulative {name}", $"CumulativeSeriesSum({measure})"),
            CalculationKind.LinearTrend =>
                new(
                    $"Linear trend {name}",
                    NoTotal + When(
                        $"NOT IsEmpty({measure}) AND {RowNumber} > 0",
                        $"{Fit("LinRegIntercept")}\n  + {Fit("LinRegSlope")}\n  * {RowNumber}")),
            _ => throw Refusal($"there is no kind {kind}"),
        };

        MemberFormula Statistic(string title, string function) =>
            new(
                $"{title} {name}",
                NoTotal + WhereValued($"CatchException({function}({Rows}, {measure}))"));

        string Fit(string function) => $"{function}({Rows}, {measure}, {RowNumber})";

        string WhereValued(string value) => When($"NOT IsEmpty({measure})", value);
    }

    private static MemberFormula OverTime(
        BoundReport report, StandardCalculation calculation, string name, string measure)
    {
        Hierarchy time = report.Rows.Concat(report.Selections)
            .Select(selection => selection.Hierarchy)
            .FirstOrDefault(hierarchy => hierarchy.Dimension.IsTime)
            ?? throw Refusal("the report has no time dimension");
        int periods = calculation.Periods > 0
            ? calculation.Periods
            : throw Refusal("the number of periods must be 1 or more");
        Level? level = calculation.Period is null ? null
            : time.Levels.FirstOrDefault(known =>
                known.Name.Equals(calculation.Period, StringComparison.OrdinalIgnoreCase))
                ?? throw Refusal($"{time} has no level '{calculation.Period}'");

        // Through the current hierarchy, so that the measure keeps working when the report moves from months to weeks.
        string current = $"{time.Dimension}.CurrentHierarchyMember";
        string then = level is null
            ? Invariant($"{current}.Lag({periods})")
            : $"ParallelPeriod({time.Dimension}.CurrentHierarchy.Levels({ReportMdx.Text(level.Name)}), "
                + Invariant($"{periods}, {current})");
        string earlier = $"({measure}, {then})";
        string unit = level?.Name.ToLowerInvariant() ?? "period";
        string ago = Invariant($"{periods} {unit}{(periods == 1 ? "" : "s")} ago");
        string annotation = report.IsOnAxis(time) ? NoTotal : "";
        return calculation.Kind switch
        {
            CalculationKind.TimeAgo => new($"{name} {ago}", annotation + earlier),
            CalculationKind.TimeAgoChange =>
                new(
                    $"{name} change from {ago}",
                    annotation + When($"NOT IsEmpty({earlier})", $"{measure} - {earlier}")),
            _ =>
                new(
                    $"{name} % change from {ago}",
                    annotation + When($"{earlier} <> 0", $"({measure} - {earlier})\n  / Abs({earlier})"))
                {
                    Format = Percent
                },
        };
    }

    private static string When(string condition, string value) => $"CASE WHEN {condition} THEN\n  {value}\nEND";

    private static MdxException Refusal(string reason) => new(Problems.CannotCalculate(reason));
}
