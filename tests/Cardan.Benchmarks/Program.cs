using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Cardan.Benchmarks;

Dictionary<string, Action> benchmarks = new()
{
    ["loops"] = () =>
        BenchmarkRunner.Run<HotLoops>(DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))),
    ["log"] = LongLog.Run,
    ["live"] = LiveLoad.Run,
    ["day"] = SimulatedDay.Run,
    ["month"] = SimulatedMonth.Run,
    ["history"] = LongHistory.Run,
};
if (args.Except(benchmarks.Keys).Any())
{
    Console.Error.WriteLine($"The benchmarks are {string.Join(", ", benchmarks.Keys)}. With no name, all of them run.");
    return 2;
}

foreach (var name in args.Length > 0 ? args : [.. benchmarks.Keys])
{
    Console.WriteLine($"\n== {name}");
    benchmarks[name]();
}

return 0;
