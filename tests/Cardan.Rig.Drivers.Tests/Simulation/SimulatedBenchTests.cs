using Cardan.Core;
using Cardan.Core.Comparison;
using Cardan.Core.Kinematics;
using Cardan.Rig.Drivers.Simulation;
using Cardan.Rig.Drivers.Tests.Text;
using static Cardan.Core.Units;

namespace Cardan.Rig.Drivers.Tests.Simulation;

public sealed class SimulatedBenchTests
{
    private const long Fine = 1 << 22;
    private const double Count = Math.Tau / Fine;

    private readonly RowList _sink = new();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheShaftsMoveAsTheTrueGeometryDoesFromTheConfiguredZero(bool reverse)
    {
        var encoder = new ShaftEncoder(Fine) { Reverse = reverse };
        var setup = new BenchSetup(new(new Joint(0.1), new Joint(0.1) { Plane = Radians(30) }), encoder, encoder) { InputZero = 2 };
        var bench = new SimulatedBench(new() { RunOutDeg = 0, TrueAnglesDeg = [20, 10], TruePhasesDeg = [0, 15] }, setup);

        bench.Advance(_sink, 0.3, 0);

        Assert.InRange(Mismatch(0, reverse ? -1 : 1, new(20), new(10, 15, 30)), 0, 3 * Count);
    }

    [Fact]
    public void TheClockDriftsAndWrapsAndSoDoTheCounters()
    {
        var encoder = new ShaftEncoder(1000) { Wrap = 65536 };
        var settings = new SimulatorSettings { RateHz = 1000, ClockDriftPpm = 2510, RipplePercent = 0 };

        new SimulatedBench(settings, new(new(new Joint(0.2)), encoder, encoder)).Advance(_sink, 40, 0);

        var steps = _sink.Rows.Zip(_sink.Rows.Skip(1), (a, b) => (Tick: b.Tick - a.Tick, Count: b.Values[0] - a.Values[0])).ToList();
        Assert.Equal(40_101, _sink.Count);
        Assert.Equal([1_000_000, 1_000_000 - (1000L << 32)], steps.Select(step => step.Tick).Distinct());
        Assert.Equal(6, steps.Count(step => step.Count < 0));
        Assert.InRange(steps.Sum(step => (step.Count + 65536) % 65536), 399_990, 400_001);
    }

    [Fact]
    public void SpeedRampsThroughStandstillIntoReverseAndStopsDead()
    {
        var bench = Bench(new() { RateHz = 200, RipplePercent = 0, ClockDriftPpm = 0, ResonanceDeg = 0.1 });

        bench.SpeedRpm = -300;
        bench.Advance(_sink, 6, 0);
        var rpm = Rates(Channel(0), 200).Select(Rpm).ToList();
        bench.SpeedRpm = 0;
        bench.Advance(_sink, 12, 0);

        Assert.Equal(600, rpm[0], 0.1);
        Assert.Equal(-300, rpm[^1], 0.1);
        Assert.InRange(Rates(rpm, 200).Min(), -302, -295);
        Assert.Equal(_sink.Rows[^100].Values, _sink.Rows[^1].Values);
    }

    [Fact]
    public void ANewGeometryIsReachedWithNoJolt()
    {
        var bench = Bench(new() { SpeedRpm = 60, RateHz = 200, RunOutDeg = 0 });
        bench.Advance(_sink, 1, 0);

        bench.Geometry = new(new Joint(Radians(25)), new Joint(Radians(12)) { Phase = Radians(40) });
        bench.Advance(_sink, 7, 0);

        // Steady running at this geometry peaks at about 8 rad/s²; a step of 0.03° would make 20.
        Assert.InRange(Rates(Rates(Channel(1), 200), 200).Max(Math.Abs), 1, 12);
        Assert.InRange(Mismatch(1200, 1, new(25), new(12, 40)), 0, 3 * Count);
    }

    [Fact]
    public void AnElasticShaftAtItsCriticalSpeedMagnifiesOrderTwoAsNewtonsLawDoes()
    {
        var bench = Bench(new() { SpeedRpm = 1200, ModeHz = 40, DampingRatio = 0.05, RipplePercent = 0, RunOutDeg = 0, ClockDriftPpm = 0 });
        var truth = new TwistingBench(new(1200, new TrueJoint(15)) { Seconds = 0.1, Unsteadiness = 0 }, 40, 0.05);

        bench.Advance(_sink, 2, 0);

        var twist = Channel(1).Zip(Channel(0), (output, input) => output - input).TakeLast(500).ToList();
        var expected = Enumerable.Range(0, 500).Select(n => truth.OutputAngle(n * 2e-4) - truth.Rigid.InputAngle(n * 2e-4)).ToList();
        Assert.Equal(1, (twist.Max() - twist.Min()) / (expected.Max() - expected.Min()), 0.005);
    }

    [Fact]
    public async Task ItRunsInRealTimeUntilStopped()
    {
        var bench = Bench(new());
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        var start = HostClock.Now;
        var running = Task.Factory.StartNew(() => bench.Run(_sink, stop.Token), TaskCreationOptions.LongRunning);

        Assert.True(SpinWait.SpinUntil(() => bench.Health is { Connected: true, Received: > 500 }, TimeSpan.FromMinutes(1)));
        await stop.CancelAsync();
        await running;

        Assert.Equal((false, _sink.Count, 0), (bench.Health.Connected, bench.Health.Received, bench.Health.Rejected));
        Assert.All(_sink.Rows, row => Assert.True((row.Tick - _sink.Rows[0].Tick) / 1.00012 <= row.Arrival - start));
    }

    [Fact]
    public void ImpossibleSettingsAreRefused()
    {
        var error = Assert.Throws<BadInputException>(() => Bench(new() { TrueAnglesDeg = [1, 2] }));
        Assert.Contains("TrueAnglesDeg", error.Message, StringComparison.Ordinal);
        Assert.Throws<BadInputException>(() => Bench(new()).SpeedRpm = double.NaN);
    }

    private static SimulatedBench Bench(SimulatorSettings settings) =>
        new(settings, new(new(new Joint(Radians(15))), new(Fine), new(Fine)) { InputZero = 2 });

    private static List<double> Rates(List<double> values, double rateHz) => [.. values.Zip(values.Skip(1), (a, b) => (b - a) * rateHz)];

    private List<double> Channel(int channel) => [.. _sink.Rows.Select(row => row.Values[channel] * Count)];

    /// <summary>How much the output's distance from the truth varies, from one row on.</summary>
    private double Mismatch(int firstRow, int sign, params TrueJoint[] joints)
    {
        var errors = Channel(0).Zip(Channel(1), (input, output) => sign * output - VectorDriveline.OutputAngle(sign * input - 2, joints))
            .Skip(firstRow).ToList();
        return errors.Max() - errors.Min();
    }
}
