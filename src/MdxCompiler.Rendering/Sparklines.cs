using System.Globalization;
using System.Net;
using System.Text;
using static System.FormattableString;

namespace MdxCompiler.Rendering;

/// <summary>The values that a drawing has room for.</summary>
internal readonly record struct ValueRange(double Low, double High)
{
    public static ValueRange Zero => default;

    public ValueRange Including(double value) => new(Math.Min(Low, value), Math.Max(High, value));

    /// <summary>Where a value lies, from 0 to 1; <paramref name="whenFlat"/> if the range is one value.</summary>
    public double Fraction(double value, double whenFlat)
    {
        // Halved, so that the distance between the largest numbers does not overflow.
        double extent = (High / 2) - (Low / 2);
        return extent > 0 ? ((value / 2) - (Low / 2)) / extent : whenFlat;
    }
}

/// <summary>
/// Draws sparklines as SVG. Colours are attributes, not styles, so a strict content security policy lets them through.
/// </summary>
internal static class Sparklines
{
    private const double Width = 100;
    private const double Height = 24;

    // Keeps strokes at the extremes inside the picture.
    private const double Margin = 2;
    private const double ColumnShare = 0.8;
    private const int MaxDescribedPoints = 60;
    private const string Red = "#d1242f";

    public static string Line(SparklinePoint[] points, bool isArea)
    {
        double[] values = [.. points.Select(point => point.Value).OfType<double>()];
        ValueRange range = values.Aggregate(isArea ? ValueRange.Zero : new(values[0], values[0]), (all, value) =>
            all.Including(value));
        StringBuilder line = new();
        StringBuilder area = new();
        foreach ((int first, int last) in RunsOf(points))
        {
            // A lone point is a stroke of no length, which round caps show as a dot.
            string run = string.Join(
                'L', Enumerable.Range(first, last - first + 1).Select(index => At(index, points[index].Value!.Value)));
            line.Append('M').Append(run).Append(first == last ? "h0" : "");
            area.Append(isArea ? $"M{At(first, 0)}L{run}L{At(last, 0)}Z" : "");
        }

        string fill = isArea ? $"""<path d="{area}" fill="currentColor" fill-opacity="0.25"/>""" : "";
        string stroke =
            $"""<path d="{line}" fill="none" stroke="currentColor" stroke-width="1.5" stroke-linecap="round" stroke-linejoin="round"/>""";
        return Svg(isArea ? "area" : "line", Describe(points), fill + stroke);

        string At(int index, double value)
        {
            double across = points.Length == 1 ? 0.5 : index / (points.Length - 1.0);
            return Invariant(
                $"{Margin + (across * (Width - (2 * Margin))):0.##},{YOf(range.Fraction(value, isArea ? 0 : 0.5)):0.##}");
        }
    }

    public static string Columns(SparklinePoint[] points)
    {
        ValueRange range = points.Aggregate(ValueRange.Zero, (all, point) => all.Including(point.Value ?? 0));
        double step = Width / points.Length;
        double baseline = YOf(range.Fraction(0, 0));
        var shapes = new StringBuilder();
        foreach ((int index, SparklinePoint point) in points.Index())
        {
            if (point.Value is double value)
            {
                double end = YOf(range.Fraction(value, 0));
                shapes.Append(
                    Rectangle(
                        (index + ((1 - ColumnShare) / 2)) * step,
                        Math.Min(end, baseline),
                        step * ColumnShare,
                        Math.Abs(end - baseline),
                        value));
            }
        }

        return Svg("column", Describe(points), shapes.ToString());
    }

    /// <summary>One bar from zero, within a range that holds zero and the values of the other rows.</summary>
    public static string Bar(double value, ValueRange range)
    {
        double zero = range.Fraction(0, 0) * Width;
        double end = range.Fraction(value, 0) * Width;
        return Svg(
            "bar",
            Describe([new(null, value)]),
            Rectangle(Math.Min(zero, end), Height / 4, Math.Abs(end - zero), Height / 2, value));
    }

    private static double YOf(double fraction) => Height - Margin - (fraction * (Height - (2 * Margin)));

    private static IEnumerable<(int First, int Last)> RunsOf(SparklinePoint[] points)
    {
        for (int first = 0, index = 0; index <= points.Length; index++)
        {
            if (index == points.Length || points[index].Value is null)
            {
                if (index > first)
                {
                    yield return (first, index - 1);
                }

                first = index + 1;
            }
        }
    }

    private static string Rectangle(double x, double y, double width, double height, double value)
    {
        string paint = value < 0 ? $"class=\"mdx-negative\" fill=\"{Red}\"" : "fill=\"currentColor\"";
        return Invariant($"""<rect x="{x:0.##}" y="{y:0.##}" width="{width:0.###}" height="{height:0.##}" {paint}/>""");
    }

    private static string Describe(SparklinePoint[] points) =>
        string.Join(", ", points.Take(MaxDescribedPoints).Select(point =>
            (point.Label is null ? "" : $"{point.Label}: ")
            + (point.Value?.ToString("G10", CultureInfo.InvariantCulture) ?? "empty")))
        + (points.Length > MaxDescribedPoints ? ", …" : "");

    private static string Svg(string kind, string title, string shapes) =>
        Invariant(
            $"""<svg class="mdx-sparkline mdx-sparkline-{kind}" width="{Width}" height="{Height}" viewBox="0 0 {Width} {Height}" role="img">""")
        + $"<title>{WebUtility.HtmlEncode(title)}</title>{shapes}</svg>";
}
