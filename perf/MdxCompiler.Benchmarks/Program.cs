using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using MdxCompiler.Benchmarks;
using Perfolizer.Horology;

switch (args)
{
    case ["cancellation"]:
        Cancellation.Run();
        return 0;
    case ["ratios", .. var names]:
        Ratios.Run(names);
        return 0;
    case ["first-runs"]:
        FirstRuns.Run();
        return 0;
    case ["shapes"]:
        ManyShapes.Run();
        return 0;
}

// In process, so that each benchmark and its baseline share one run of one runtime.
Job job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance)
    .WithWarmupCount(5).WithIterationCount(8).WithIterationTime(TimeInterval.FromMilliseconds(150));
IConfig config = DefaultConfig.Instance.AddJob(job).AddDiagnoser(MemoryDiagnoser.Default).HideColumns(
    Column.Error, Column.RatioSD, Column.AllocRatio, Column.Gen0, Column.Gen1, Column.Gen2);
return BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly)
    .Run(args, config)
    .Any(summary => summary.Reports.Any(report => !report.Success))
    ? 1
    : 0;
