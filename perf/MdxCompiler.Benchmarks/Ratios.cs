using System.Diagnostics;
using System.Reflection;
using BenchmarkDotNet.Attributes;

namespace MdxCompiler.Benchmarks;

/// <summary>
/// Times each benchmark and its baseline in alternation. BenchmarkDotNet runs one after the other, and on a shared
/// machine the speed can change more in between than the two differ.
/// </summary>
internal static class Ratios
{
    private const int WarmUpRounds = 8;
    private const int Rounds = 15;
    private static readonly TimeSpan MinTurn = TimeSpan.FromMilliseconds(60);

    private static readonly Type[] Classes =
    [
        typeof(Formulas),
        typeof(IssueFilters),
        typeof(Grouping),
        typeof(SharedScans),
        typeof(RollUps),
        typeof(LargeGrids),
        typeof(Throughput),
    ];

    /// <param name="names">How the wanted cases' titles start, as in <c>Grouping: Sparse</c>; none for all.</param>
    public static void Run(string[] names)
    {
        Console.WriteLine($"{"Medians of rounds, ms",-44} Baseline      Ours   Ratio  Quartiles");
        foreach (Type type in Classes)
        {
            PropertyInfo parameter = type.GetProperties().Single(property => property.CanWrite);
            foreach (object value in ValuesOf(parameter))
            {
                string title = $"{type.Name}: {value}";
                if (names.Length > 0 && !names.Any(name => title.StartsWith(name, StringComparison.Ordinal)))
                {
                    continue;
                }

                object benchmark = Activator.CreateInstance(type);
                parameter.SetValue(benchmark, value);
                type.GetMethods()
                    .Single(method => method.IsDefined(typeof(GlobalSetupAttribute)))
                    .Invoke(benchmark, null);
                Console.WriteLine($"{title,-44} {Compare(benchmark)}");
            }
        }
    }

    private static IEnumerable<object> ValuesOf(PropertyInfo parameter) =>
        parameter.GetCustomAttribute<ParamsAttribute>()?.Values
            ?? (IEnumerable<object>)parameter.DeclaringType
                .GetProperty(parameter.GetCustomAttribute<ParamsSourceAttribute>().Name)
                .GetValue(null);

    private static string Compare(object benchmark)
    {
        (double Baseline, double Ours)[] rounds =
            [.. Enumerable.Range(0, WarmUpRounds + Rounds)
                .Select(_ => (Time(benchmark, isBaseline: true), Time(benchmark, isBaseline: false)))
                .ToArray()[WarmUpRounds..]];
        double[] ratios = [.. rounds.Select(round => round.Ours / round.Baseline).Order()];
        return $"{Median(rounds.Select(round => round.Baseline)),8:G4} "
            + $"{Median(rounds.Select(round => round.Ours)),9:G4} {Median(ratios),7:F3}"
            + $"  {ratios[Rounds / 4]:F3}-{ratios[^(1 + (Rounds / 4))]:F3}";

        static double Median(IEnumerable<double> values) => values.Order().ElementAt(Rounds / 2);
    }

    private static double Time(object benchmark, bool isBaseline)
    {
        MethodInfo method = benchmark.GetType()
            .GetMethods()
            .Single(method => method.GetCustomAttribute<BenchmarkAttribute>()?.Baseline == isBaseline);
        long start = Stopwatch.GetTimestamp();
        int calls = 0;
        for (; Stopwatch.GetElapsedTime(start) < MinTurn; calls++)
        {
            method.Invoke(benchmark, null);
        }

        return Stopwatch.GetElapsedTime(start).TotalMilliseconds / calls;
    }
}
