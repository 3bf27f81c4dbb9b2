using System.Text.Json;
using Cardan.Core.Comparison;
using Cardan.Core.Kinematics;
using Cardan.Core.Sampling;

namespace Cardan.Rig.Service.Analysis;

/// <summary>
/// Analyses a few made-up turns and throws the result away. The runtime then compiles the analysis on a spare core while the
/// command is still reading its options, and not in the way of the first real samples.
/// </summary>
internal static class Rehearsal
{
    private const int Rows = 2048;
    private const int Counts = 16384;

    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
        {
            new Thread(Run) { Name = "rehearsal", IsBackground = true }.Start();
        }
    }

    private static void Run()
    {
        Source source = new("rehearsal", ClockKind.Logged, [new(Quantity.Input, ChannelUnit.Counts), new(Quantity.Output, ChannelUnit.Counts)]);
        var analysis = new BenchAnalysis(new(new(new Joint(0.2)), new(Counts), new(Counts)), [source]);
        var block = new SampleBlock(source.Channels.Count, Rows);
        for (var row = 0; row < Rows; row++)
        {
            var count = 259.3 * row;
            block.Add(row * 1_000_000L, 0, [Math.Floor(count), Math.Floor(count + 26 * Math.Sin(2 * Math.Tau * count / Counts))]);
        }

        analysis.Add(0, block);
        analysis.Complete();
        JsonSerializer.Serialize(Stream.Null, analysis.Summarize(), JsonFormat.Indented);
    }
}
