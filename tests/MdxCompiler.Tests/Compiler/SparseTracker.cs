using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Compiler;

/// <summary>A cube of issues and their transitions, in which nearly every cell of an issue is empty.</summary>
internal static class SparseTracker
{
    public const int IssueCount = 420;

    public const string History = """
        NonZero(Sum(PreviousPeriods([Time].CurrentHierarchyMember), [Measures].[Entered] - [Measures].[Left]))
        + [Measures].[Entered] - [Measures].[Left]
        """;

    private static readonly string[] Statuses = ["To Do", "In Progress", "Done"];
    private static readonly string[] Labels = ["ui", "api;debt", "debt", "docs", null];

    public static Cube Cube => field ??= Build(IssueCount);

    public static Cube Build(int issueCount)
    {
        var random = new Random(14);
        Event[] events = [.. Enumerable.Range(0, issueCount).SelectMany(number => EventsOf(number, issueCount, random))];
        LevelSpec issue = new("Issue") { Properties = [new("Created at"), new("Resolved at"), new("Labels"), new("Size")] };
        return new CubeBuilder("Issues")
            .AddTimeDimension("Time", "Day")
            .AddDimension("Issue", [new("Project"), issue])
            .AddDimension("Assignee")
            .AddDimension("Type")
            .AddDimension("Sprint")
            .AddDimension("Status")
            .AddMeasure(new("Created"))
            .AddMeasure(new("Resolved"))
            .AddMeasure(new("Entered"))
            .AddMeasure(new("Left"))
            .AddMeasure(new("Hours"))
            .AddMeasure(new("Cost"))
            .AddMeasure(new("People") { Column = "Assignee", Aggregator = Aggregator.DistinctCount })
            .AddMeasure(new("Closed") { Column = "Created", DateColumn = "Resolved at" })
            .BuildFromArrays(new Dictionary<string, Array>
            {
                ["Project"] = Array.ConvertAll(events, each => each.Issue.Project),
                ["Issue"] = Array.ConvertAll(events, each => each.Issue.Key),
                ["Assignee"] = Array.ConvertAll(events, each => each.Issue.Assignee),
                ["Type"] = Array.ConvertAll(events, each => each.Issue.Type),
                ["Sprint"] = Array.ConvertAll(events, each => each.Issue.Sprint),
                ["Labels"] = Array.ConvertAll(events, each => each.Issue.Labels),
                ["Size"] = Array.ConvertAll(events, each => each.Issue.Size),
                ["Created at"] = Array.ConvertAll(events, each => each.Issue.Created),
                ["Resolved at"] = Array.ConvertAll(events, each => each.Issue.Resolved),
                ["Day"] = Array.ConvertAll(events, each => each.Day),
                ["Status"] = Array.ConvertAll(events, each => Statuses[each.Step]),
                ["Created"] = Array.ConvertAll(events, each => each is { Step: 0, Enters: true } ? 1 : (int?)null),
                ["Resolved"] = Array.ConvertAll(events, each => each.Step == 2 ? 1 : (int?)null),
                ["Entered"] = Array.ConvertAll(events, each => each.Enters ? 1 : (int?)null),
                ["Left"] = Array.ConvertAll(events, each => each.Enters ? (int?)null : 1),
                ["Hours"] = Array.ConvertAll(events, each => each.Hours),
                ["Cost"] = Array.ConvertAll(events, each => each.Hours * 0.4m),
            });
    }

    private static IEnumerable<Event> EventsOf(int number, int issueCount, Random random)
    {
        List<DateTime> moments = [new DateTime(2019, 10, 1).AddMinutes(600_000.0 * number / issueCount)];
        for (int steps = random.Next(8) == 0 ? 1 : 2; steps > 0; steps--)
        {
            moments.Add(moments[^1].AddMinutes(random.Next(90_000)));
        }

        string project = $"P{random.Next(3)}";
        var issue = new Issue(
            project,
            $"{project}-{number}",
            $"user{random.Next(7)}",
            random.OneOf(["Bug", "Story", "Task"]),
            $"{project} S{number * 50 / issueCount:00}",
            random.OneOf(Labels),
            random.Next(4) == 0 ? null : random.Next(9),
            moments[0],
            moments.Count > 2 ? moments[2] : null);
        for (int step = 0; step < moments.Count; step++)
        {
            yield return new(issue, moments[step].Date, step, Enters: true, Hours());
            if (step + 1 < moments.Count)
            {
                yield return new(issue, moments[step + 1].Date, step, Enters: false, Hours());
            }
        }

        // Some cancel. Quarters add up exactly in any order; the tenths of Cost do not.
        decimal? Hours() => random.Next(3) == 0 ? random.Next(-3, 4) / 4m : null;
    }

    private sealed record Issue(
        string Project, string Key, string Assignee, string Type, string Sprint, string Labels, int? Size, DateTime Created, DateTime? Resolved);

    private sealed record Event(Issue Issue, DateTime Day, int Step, bool Enters, decimal? Hours);
}
