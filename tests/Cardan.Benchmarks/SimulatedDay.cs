using System.Diagnostics;
using Cardan.Core.Comparison;
using Cardan.Rig.Drivers.Text;
using Cardan.Rig.Service.Runs;
using MathNet.Numerics.Statistics;

namespace Cardan.Benchmarks;

/// <summary>
/// 24 hours of two boards at 5 kHz, through the decoder and the analysis. The clocks are 2,500 ppm apart and wrap 21 times;
/// one counter has 16 bits, and the other wraps its 32 five times.
/// </summary>
internal static class SimulatedDay
{
    private const double ReadSeconds = 0.016;

    public static void Run()
    {
        Board[] boards = [new(900, 5000, 2420, 16, "input"), new(900, 5000, -80, 32, "output")];
        var layouts = boards.Select(board => ColumnLayout.Parse(board.Columns)).ToArray();
        var (angles, residuals) = (new RunningStatistics(), new RunningStatistics());
        var results = new ResultSink
        {
            Motion = _ => { },
            Event = benchEvent => Console.WriteLine($"{benchEvent.Time:F0} s: {benchEvent.Text}"),
            Revolution = turn =>
            {
                angles.Push(turn.EquivalentAngleDeg);
                residuals.Push(turn.Peaks?.EpsilonResidualRms ?? 0);
            },
        };
        var setup = HotLoops.Setup with { Input = new(Board.Counts) { Wrap = 65536 }, Alarms = new() { OutputEpsilon = null } };
        var analysis = new BenchAnalysis(setup, [.. layouts.Select(layout => layout.ToSource(layout.Channels[0].Name))], results);
        var sinks = boards.Select((_, n) => new BlockSink(1, 256, block => analysis.Add(n, block))).ToArray();
        var decoders = layouts.Zip(sinks, (layout, sink) => new TextDecoder(layout, sink)).ToArray();

        var (text, random, clock, read) = (new byte[1 << 14], new Random(1), Stopwatch.StartNew(), 0L);
        Console.WriteLine("hour  angle, °  scatter, °  ε residual, rad/s²  heap, MiB  bytes allocated a sample");
        for (var hour = 1; hour <= 24; hour++)
        {
            var allocated = GC.GetTotalAllocatedBytes();
            for (; read * ReadSeconds < hour * 3600; read++)
            {
                for (var n = 0; n < boards.Length; n++)
                {
                    decoders[n].Feed(
                        text.AsSpan(0, boards[n].Print(text, read * ReadSeconds)),
                        (long)((read * ReadSeconds + 1e-3 * random.NextDouble()) * 1e9));
                    sinks[n].Flush();
                }
            }

            var perSample = (GC.GetTotalAllocatedBytes() - allocated) / (2 * 5000 * 3600.0);
            Console.WriteLine(
                $"{hour,4}  {angles.Mean,8:F5}  {angles.StandardDeviation,10:F5}  {residuals.Mean,18:F3}  " +
                $"{GC.GetTotalMemory(true) / 1048576.0,9:F2}  {perSample,24:F2}");
            (angles, residuals) = (new(), new());
        }

        analysis.Complete();
        var summary = analysis.Summarize();
        Console.WriteLine(
            $"{clock.Elapsed.TotalSeconds:F0} s. " +
            $"{summary.Verdict}, {summary.Revolutions:N0} revolutions, {summary.EquivalentAngleDeg}, {summary.Quality}");
    }
}
