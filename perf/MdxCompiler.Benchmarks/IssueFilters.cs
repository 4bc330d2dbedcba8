using BenchmarkDotNet.Attributes;
using MdxCompiler.Benchmarks.Data;

namespace MdxCompiler.Benchmarks;

/// <summary>
/// The shape that eazyBI warns its users about: a filter over a million issues for each of 104 weeks.
/// </summary>
public class IssueFilters
{
    private const int Issues = 1_000_000;
    private const int Weeks = 104;
    private const string Resolved = """
        Filter(Descendants([Issue].CurrentMember, [Issue].[Issue]), DateInPeriod([Issue].CurrentMember.Get('Resolved at'), [Time].CurrentHierarchyMember))
        """;

    // A Monday, and the first day of ISO year 2018.
    private static readonly DateTime FirstDay = new(2018, 1, 1);
    private static readonly Lazy<Tracker> Loaded = new(() => new Tracker());

    private string query;

    [Params("Sum", "Percentile")]
    public string Shape { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        string formula = Shape == "Sum"
            ? $"Sum({Resolved}, DefaultContext(([Measures].[Points], [Issue].CurrentMember)))"
            : $"Percentile({Resolved}, DateDiffDays([Issue].CurrentMember.Get('Created at'), [Issue].CurrentMember.Get('Resolved at')), 85)";
        query =
            $"WITH MEMBER [Measures].[It] AS {formula} SELECT [Measures].[It] ON COLUMNS, "
            + $"Head([Time.Weekly].[Week].Members, {Weeks}) ON ROWS FROM [Issues]";
        Answers.RequireSame(ByHand(), Answers.NumbersOf(Compiled()));
    }

    [Benchmark(Baseline = true)]
    public double[] ByHand() =>
        [.. Enumerable.Range(0, Weeks).Select(week => FirstDay.AddDays(7 * week).Ticks)
            .Select(start => Shape == "Sum" ? Loaded.Value.Sum(start) : Loaded.Value.Percentile(start))];

    [Benchmark]
    public CellSet Compiled() => Loaded.Value.Engine.Execute(query);

    private sealed class Tracker
    {
        private const ulong WeekTicks = 7 * TimeSpan.TicksPerDay;

        private readonly long[] created;
        private readonly long[] resolved;
        private readonly int[] points;

        public Tracker()
        {
            var random = new Random(1);
            created = [.. Enumerable.Range(0, Issues)
                .Select(_ => FirstDay.AddMinutes(random.Next(Weeks * 7 * 24 * 60)).Ticks)
                .Order()];
            resolved = Array.ConvertAll(created, ticks =>
                random.Next(5) == 0 ? 0 : ticks + (random.Next(60 * 24 * 60) * TimeSpan.TicksPerMinute));
            points = Array.ConvertAll(created, _ => random.Next(1, 14));
            Cube cube = new CubeBuilder("Issues")
                .AddTimeDimension("Time", "Created at")
                .AddDimension(
                    "Issue", [new("Project"), new("Issue") { Properties = [new("Created at"), new("Resolved at")] }])
                .AddMeasure(new("Points"))
                .BuildFromArrays(new Dictionary<string, Array>
                {
                    ["Project"] = Enumerable.Range(0, Issues).Select(issue => issue / 10_000).ToArray(),
                    ["Issue"] = Enumerable.Range(0, Issues).ToArray(),
                    ["Created at"] = Array.ConvertAll(created, ticks => new DateTime(ticks)),
                    ["Resolved at"] =
                        Array.ConvertAll(resolved, ticks => ticks == 0 ? (DateTime?)null : new DateTime(ticks)),
                    ["Points"] = points,
                });
            Engine = new MdxEngine(
                [cube], new MdxEngineOptions { TimeZone = TimeZoneInfo.Utc, Tier = ExecutionTier.Compile });
        }

        public MdxEngine Engine { get; }

        public double Sum(long weekStart)
        {
            long[] dates = resolved;
            double total = 0;
            for (int issue = 0; issue < dates.Length; issue++)
            {
                if ((ulong)(dates[issue] - weekStart) < WeekTicks)
                {
                    total += points[issue];
                }
            }

            return total;
        }

        public double Percentile(long weekStart)
        {
            long[] dates = resolved;
            List<double> days = [];
            for (int issue = 0; issue < dates.Length; issue++)
            {
                if ((ulong)(dates[issue] - weekStart) < WeekTicks)
                {
                    days.Add((double)(dates[issue] - created[issue]) / TimeSpan.TicksPerDay);
                }
            }

            days.Sort();
            double place = (days.Count - 1) * 0.85;
            return double.Lerp(days[(int)place], days[(int)Math.Ceiling(place)], place % 1);
        }
    }
}
