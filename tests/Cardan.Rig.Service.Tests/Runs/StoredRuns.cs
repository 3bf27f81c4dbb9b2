using Cardan.Core.Comparison;
using Cardan.Core.Sampling;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Tests.Runs;

/// <summary>Runs of a bench whose motion comes from vector geometry, stored with the results of the real analysis.</summary>
internal static class StoredRuns
{
    public static RigConfiguration Configuration(TrueBench bench, double angleDeg) => new()
    {
        Rig = new() { Name = "bench-1", OutputInertiaKgM2 = 0.05 },
        Driveline = new() { Joints = [new() { AngleDeg = angleDeg }] },
        Channels = new()
        {
            Input = new() { CountsPerRev = bench.Counts, Wrap = 65536 },
            Output = new() { CountsPerRev = bench.Counts, Wrap = 65536 },
        },
    };

    /// <returns>The run's id.</returns>
    public static string Record(this RunStore store, TrueBench bench, RigConfiguration configuration, string name = "")
    {
        Source source = new("port", ClockKind.Device, [new(Quantity.Input, ChannelUnit.Counts), new(Quantity.Output, ChannelUnit.Counts)]);
        var start = new DateTimeOffset(2026, 3, 1, 9, 0, 0, TimeSpan.Zero).AddHours(store.Ids().Count);
        using var writer = store.Create(new(start, configuration, [source]), name, "");
        var results = new ResultCollector(configuration.Influx);
        var analysis = new BenchAnalysis(configuration.ToSetup(), [source], results);
        foreach (var instants in bench.Microseconds().Chunk(100))
        {
            var block = new SampleBlock(2, instants.Length);
            Array.ForEach(
                instants,
                us => block.Add(us * 1000, us * 1000, [bench.InputCount(us * 1e-6) & 0xFFFF, bench.OutputCount(us * 1e-6) & 0xFFFF]));
            writer.Add(0, block);
            analysis.Add(0, block);
        }

        analysis.Complete();
        writer.Add(results.Take(analysis.Summarize()));
        writer.CompleteResults();
        writer.End(RunState.Complete, null);
        writer.Commit(bench.Seconds);
        return Path.GetFileNameWithoutExtension(writer.FilePath);
    }
}
