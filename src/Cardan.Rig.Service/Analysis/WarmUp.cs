using System.Text.Json;
using Cardan.Core.Comparison;
using Cardan.Core.Kinematics;
using Cardan.Core.Sampling;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Analysis;

/// <summary>
/// Analyses a few made-up turns and throws the result away. The runtime then compiles the analysis on a spare core while the
/// command is still reading its options, and not in the way of the first real samples.
/// </summary>
internal static class WarmUp
{
    private const int Counts = 16384;

    private static readonly Channel Input = new(Quantity.Input, ChannelUnit.Counts);
    private static readonly Channel Output = new(Quantity.Output, ChannelUnit.Counts);

    public static void StartForLog() => Start(2048, null, new Source("log", ClockKind.Logged, [Input, Output]));

    public static void StartForPorts() =>
        Start(
            4096, new ResultSink { Motion = _ => { } }, new("input", ClockKind.Device, [Input]), new("output", ClockKind.Device, [Output]));

    private static void Start(int rows, IAnalysisSink? sink, params Source[] sources)
    {
        if (Environment.ProcessorCount > 1)
        {
            new Thread(() => Run(rows, sink, sources)) { Name = "warm-up", IsBackground = true }.Start();
        }
    }

    private static void Run(int rows, IAnalysisSink? sink, Source[] sources)
    {
        var analysis = new BenchAnalysis(new(new(new Joint(0.2)), new(Counts), new(Counts)), sources, sink);
        for (var n = 0; n < sources.Length; n++)
        {
            var block = new SampleBlock(sources[n].Channels.Count, rows);
            for (var row = 0; row < rows; row++)
            {
                var count = 259.3 * row + 20 * Math.Sin(0.003 * row);
                ReadOnlySpan<double> shafts = [Math.Floor(count), Math.Floor(count + 26 * Math.Sin(2 * Math.Tau * count / Counts))];
                block.Add(row * 1_000_000L, row * 1_000_000L, shafts.Slice(n, block.Channels));
            }

            analysis.Add(n, block);
        }

        analysis.Complete();
        JsonSerializer.Serialize(Stream.Null, sink is null ? analysis.Summarize() : analysis.SummarizeRecent(), JsonFormat.Indented);
    }
}
