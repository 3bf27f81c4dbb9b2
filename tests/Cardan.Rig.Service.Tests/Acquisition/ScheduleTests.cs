using Cardan.Core;
using Cardan.Core.Comparison;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Tests.Acquisition;

public sealed class ScheduleTests
{
    private static readonly TrueBench Truth = new(870, new TrueJoint(18)) { Seconds = 16, RateHz = 1000 };

    [Fact]
    public async Task RunsAreSplitOnTimeWithNoSampleLostAndKeepTheirLabel()
    {
        await using var bench = new HandBench(Truth, rig => rig with { Storage = rig.Storage with { SplitMinutes = 0.1 } });
        bench.Store.Describe("latest", "endurance", "new cross", ["long"], pinned: true);

        bench.Play(15);
        await bench.Live.StopAsync();

        bench.AssertAllStored();
        var runs = bench.Runs;
        Assert.Equal([6, 6, 3], runs.Select(run => Math.Round(run.Duration, 1)));
        Assert.Equal([null, runs[0].Id, runs[1].Id], runs.Select(run => run.Continues));
        Assert.Equal([true, false, false], runs.Select(run => run.Pinned));
        Assert.All(runs, run => Assert.Equal(("endurance", "long", Verdict.Agrees), (run.Name, run.Tags.Single(), run.Verdict)));
    }

    [Fact]
    public async Task TheZeroHoldsAcrossSplitsWhereTheCountersWrapInMidTurn()
    {
        var truth = Truth with { Counts = 10_000 };
        await using var bench = new HandBench(truth, rig => rig with
        {
            Driveline = rig.Driveline with { InputZeroDeg = Units.Degrees(truth.InputZero) },
            Storage = rig.Storage with { SplitMinutes = 0.08 },
        });

        bench.Play(14);
        await bench.Live.StopAsync();

        Assert.Equal(3, bench.Runs.Length);
        Assert.All(bench.Runs, info =>
        {
            using var run = bench.Store.Open(info.Id);
            Assert.All([run.Summary!, run.Replay(cancel: TestContext.Current.CancellationToken).Summarize()], summary =>
            {
                Assert.Equal((Verdict.Agrees, false), (summary.Verdict, summary.InputZeroDeg!.Fitted));
                Assert.Equal(0, Math.IEEERemainder(summary.Orders[1].MeasuredPhaseDeg - summary.Orders[1].TheoryPhaseDeg, 360), 5.0);
            });
        });
    }

    [Fact]
    public async Task ARunOfFixedLengthTakesItsTypedGeometryAndEndsByItself()
    {
        await using var bench = new HandBench(Truth);

        await bench.Live.StartRunAsync(
            new() { Seconds = 4, Tags = [" a ", "A", "b"], Driveline = new() { Joints = [new() { AngleDeg = 25 }] } });
        bench.Play(3);
        Assert.Equal(1, bench.Live.Status().Recording.SecondsLeft!.Value, 0.001);
        bench.Play(2);

        Assert.True(bench.Live.Status() is { Run: null, Recording: { Problem: null, SecondsLeft: null }, LostSamples: 0 });
        await bench.Live.StopAsync();
        var run = bench.Runs.Single(run => run.Tags.Count > 0);
        Assert.Equal(
            (4, 25, RunState.Complete, "a b"), (Math.Round(run.Duration, 1), run.AnglesDeg[0], run.State, string.Join(' ', run.Tags)));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(double.NaN)]
    [InlineData(1e9)]
    public async Task AnImpossibleLengthIsRefusedAndTheRunGoesOn(double seconds)
    {
        await using var bench = new HandBench(Truth);

        await Assert.ThrowsAsync<BadInputException>(() => bench.Live.StartRunAsync(new() { Seconds = seconds }));

        Assert.Equal(RunState.Recording, Assert.Single(bench.Runs).State);
    }

    [Fact]
    public async Task TheEncodersAreReadWithNoRun()
    {
        await using var bench = new HandBench(Truth);
        await bench.Live.StopRunAsync();

        bench.Play(2);

        Wait.Until("the readings", () => bench.Live.Readings() is [{ AgeSeconds: < 0.02 }, { AgeSeconds: < 0.02 }]);
        var input = bench.Live.Readings()[0];
        Assert.Equal(("input", input.Value), (input.Channel, input.Unwrapped % 65536));
        Assert.Equal(Truth.InputCount(2) - Truth.InputCount(0), input.Unwrapped - (Truth.InputCount(0) & 0xFFFF), 5000.0);
        Assert.InRange(input.Max - input.Min, 65000, 65535);
    }
}
