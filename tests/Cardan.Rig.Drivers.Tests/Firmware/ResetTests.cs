using Cardan.Core.Comparison;
using Cardan.Core.Kinematics;
using Cardan.Core.Sampling;
using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Drivers.Tests.Firmware;

/// <summary>The sketch and the analysis together, on a bench whose board is reset at another angle for each run.</summary>
public sealed class ResetTests(SketchSimulator simulator) : IClassFixture<SketchSimulator>
{
    private const int Counts = 4096;
    private const double StepSeconds = 0.0005;

    private static readonly ShaftEncoder Indexed = new(Counts) { KeepsZero = true };

    [Fact]
    public async Task TheZeroAndTheCalibrationSurviveAReset()
    {
        var straight = new TrueBench(1130, new TrueJoint(0)) { Counts = Counts, Seconds = 1.2, EncoderErrorRad = (0.006, 0.002), Seed = 1 };
        var calibration = (await AnalyseAsync(straight, new(new(new Joint(0)), Indexed, Indexed))).Calibrate();
        var bent = straight with { Joints = [new(15)], Seed = 3 };
        var setup = new BenchSetup(new(new Joint(double.DegreesToRadians(15))), Indexed, Indexed) { InputZero = bent.InputZero };

        var summary = (await AnalyseAsync(bent, setup with { Calibration = calibration })).Summarize();

        Assert.True(summary.Calibrated, string.Join(' ', summary.Warnings));
        Assert.Equal((Verdict.Agrees, 0), (summary.Verdict, summary.Quality.Jumps));
        Assert.Equal(15, summary.EquivalentAngleDeg!.Value, 0.1);
        Assert.InRange(summary.Orders[0].MeasuredRad, 0, 0.0003);
    }

    /// <summary>Each index is where its encoder reads zero.</summary>
    private async Task<BenchAnalysis> AnalyseAsync(TrueBench bench, BenchSetup setup)
    {
        var fine = bench with { Counts = 1000 * Counts };
        double Rate(Func<double, long> count, double t) => (count(t + StepSeconds) - count(t)) / 1000.0 / StepSeconds;
        var stretches = Enumerable.Range(0, (int)(bench.Seconds / StepSeconds)).Select(n => n * StepSeconds)
            .Select(t => FormattableString.Invariant($"{StepSeconds}:{Rate(fine.InputCount, t)}:{Rate(fine.OutputCount, t)}"));
        var index = FormattableString.Invariant($"{Counts}:{-bench.InputCount(0)}:{-bench.OutputCount(0)}:2");
        var rows = (await simulator.RunWithIndexAsync(index, [.. stretches])).Decoded.Rows;

        // Without the rows around the simulated start and stop, which take no time.
        var block = new SampleBlock(2, rows.Count);
        rows[22..^7].ForEach(row => block.Add(row.Tick, 0, row.Values));
        var analysis = new BenchAnalysis(setup, [ColumnLayout.Parse(["time_us", "input", "output"]).ToSource("board", ClockKind.Logged)]);
        analysis.Add(0, block);
        analysis.Complete();
        return analysis;
    }
}
