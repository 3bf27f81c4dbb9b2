using Cardan.Core.Comparison;
using Cardan.Core.Sampling;

namespace Cardan.Core.Tests.Timing;

public class ClockTests
{
    private static readonly TrueBench Bench = new(870, new TrueJoint(18)) { Seconds = 14 };
    private static readonly Device Fast = new([Trial.Input], t => [Bench.InputCount(t)]) { FastPpm = 2500, Burst = 0.016 };
    private static readonly Device Slow = new([Trial.Output], t => [Bench.OutputCount(t)]) { FastPpm = -80, RateHz = 1700 };
    private static readonly Device Both = new([Trial.Input, Trial.Output], t => [Bench.InputCount(t), Bench.OutputCount(t)]);

    [Theory]
    [InlineData(870, 870)]
    [InlineData(-2900, -2900)]
    [InlineData(90, 90)]
    [InlineData(100, 2500)]
    [InlineData(600, -600)]
    public void TwoDriftingClocksGiveTheAngleAndTheTrueSpeed(double rpm, double endRpm)
    {
        var bench = Bench with { Rpm = rpm, EndRpm = endRpm };
        var trial = Play(Fast with { Read = t => [bench.InputCount(t)] }, Slow with { Read = t => [bench.OutputCount(t)] });
        var summary = trial.Summary;

        Assert.Equal((Verdict.Agrees, TimingBasis.DeviceClocks), (summary.Verdict, summary.Timing.Basis));
        Assert.Equal(18, trial.AngleDeg, 0.005);
        Assert.Equal(2500, summary.Timing.Clocks[0].FastPpm, 50.0);
        Assert.Equal(new(0, 0, 0, 0, 0, 0), summary.Quality);
        Assert.InRange(summary.Typical!.EpsilonResidualRms, 0, 0.03 * summary.Typical.Measured.EpsilonPeak);
        Assert.All(
            trial.Revolutions,
            turn => Assert.Equal(Math.Tau, Math.Abs(bench.InputAngle(turn.Time + turn.Duration) - bench.InputAngle(turn.Time)), 0.02));
    }

    [Theory]
    [InlineData(870, 0.0004)]
    [InlineData(870, -0.0015)]
    [InlineData(2906, 0.00075)]
    [InlineData(301, -0.00075)]
    public void ALatencyThatArrivalsCannotShowIsFoundFromTheSpeedsWander(double rpm, double late)
    {
        var bench = Bench with { Rpm = rpm };
        var summary =
            Play(Fast with { Read = t => [bench.InputCount(t)] }, Slow with { Read = t => [bench.OutputCount(t - late)] }).Summary;

        Assert.Equal(18, summary.EquivalentAngleDeg!.Value, Math.Min(0.002, 3 * summary.EquivalentAngleDeg.StdError));
        Assert.Equal(double.RadiansToDegrees(Bench.InputZero), summary.InputZeroDeg!.Value, 3 * summary.InputZeroDeg.StdError!.Value);
    }

    [Fact]
    public void WhereNothingShowsALatencyTheStatedErrorAllowsForIt()
    {
        static double Angle(double t) => 91 * t + 0.004 * Math.Sin(182 * t + 1.5);
        static double[] Count(double angle) => [Bench.Quantise(angle)];

        var output = Slow with { Read = t => Count(VectorDriveline.OutputAngle(Angle(t - 0.001), Bench.Joints)) };
        var angle = Play(Fast with { Read = t => Count(Angle(t)) }, output).Summary.EquivalentAngleDeg!;

        Assert.InRange(Math.Abs(angle.Value - 18), 0.1, 2 * angle.StdError);
    }

    [Fact]
    public void OneDevicesClockErrorIsTakenOutOfTheSpeed()
    {
        var trial = Play(Both with { FastPpm = 4000, Burst = 0.016 });
        var (first, last) = (trial.Revolutions[0].Time, trial.Revolutions[^1].Time);

        Assert.Equal(Units.Rpm((Bench.InputAngle(last) - Bench.InputAngle(first)) / (last - first)), trial.Summary.MeanSpeedRpm, 0.1);
    }

    [Fact]
    public void TheOrderInWhichSourcesAreReadChangesNothing()
    {
        var (fine, coarse) = (Device.Play(Bench, [Fast, Slow], 0.002).Summary, Device.Play(Bench, [Fast, Slow], 0.7).Summary);

        Assert.Equal(fine.Revolutions, coarse.Revolutions);
        Assert.Equal(fine.EquivalentAngleDeg!.Value, coarse.EquivalentAngleDeg!.Value, 1e-9);
        Assert.Equal(fine.Typical!.Measured.EpsilonPeak, coarse.Typical!.Measured.EpsilonPeak, 1e-6);
    }

    [Fact]
    public void AligningByTurnsDoesNotHideWrongCountsOrAJump()
    {
        Assert.Equal(
            "counts-per-rev",
            Play(Fast, Slow with { Read = t => [Math.Floor(Bench.OutputCount(t) * 1.024)] }).Summary.Causes[0].Code);
        Assert.Equal("reversed", Play(Fast, Slow with { Read = t => [-Bench.OutputCount(t)] }).Summary.Causes[0].Code);
        Assert.Equal("slip", Play(Fast, Slow with { Read = t => [Bench.OutputCount(t) - (t > 7 ? 2000 : 0)] }).Summary.Causes[0].Code);
        Assert.Equal("slip", Play(Fast, Slow with { Read = t => [Math.Floor(Bench.OutputCount(t) * 0.997)] }).Summary.Causes[0].Code);
    }

    [Fact]
    public void ASilentDeviceLeavesAGapAndTheRestStands()
    {
        var trial = Play(Fast, Slow with { Silent = (5, 7) });

        Assert.Equal((Verdict.Agrees, 1), (trial.Summary.Verdict, trial.Summary.Quality.Holes));
        Assert.Equal(18, trial.AngleDeg, 0.005);
        Assert.InRange(Assert.Single(trial.Gaps), 7, 7.3);
    }

    [Fact]
    public void LinesWithoutStampsWorkOnTheHostClockWithAWarning()
    {
        var summary = Play(Both with { Clock = ClockKind.None, Burst = 0.016 }).Summary;

        Assert.Equal((Verdict.Agrees, TimingBasis.HostClock), (summary.Verdict, summary.Timing.Basis));
        Assert.Equal(18, summary.EquivalentAngleDeg!.Value, 0.003);
        Assert.Equal(870, summary.MeanSpeedRpm, 0.5);
        Assert.Equal(Trial.Of(Bench).Summary.Typical!.Measured.EpsilonPeak, summary.Typical!.Measured.EpsilonPeak, 5.0);
        Assert.Contains("host clock", Assert.Single(summary.Warnings));
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(6.1, 6.35)]
    public void UnstampedRowsThatWereHeldUpGiveNoFalseMotion(double from, double until)
    {
        var trial = Play(Both with { Clock = ClockKind.None, HeldUp = (from, until) });

        Assert.Equal(870, trial.Summary.MeanSpeedRpm, 1.0);
        Assert.Equal(Trial.Of(Bench).Summary.HighestEpsilon!.Value, trial.Summary.HighestEpsilon!.Value, 20.0);
    }

    [Fact]
    public void RowsFromAnOldBufferAreFollowedByAGapAndBendNoSpeed()
    {
        var trial = Play(Both with { HeldUp = (0, 3.4), Silent = (1, 3.4) });

        Assert.Equal((4800, 1, 0), (trial.Summary.Quality.LostSamples, trial.Summary.Quality.Holes, trial.Summary.Quality.Reboots));
        Assert.All(
            trial.Revolutions.Where(turn => turn.Time > 3.5),
            turn => Assert.Equal(Math.Tau, Bench.InputAngle(turn.Time + turn.Duration) - Bench.InputAngle(turn.Time), 0.004));
    }

    [Theory]
    [InlineData(1e-3, "1000 times too high")]
    [InlineData(1e3, "1000 times too low")]
    public void ATimeColumnInAnotherUnitIsNamed(double scale, string words)
    {
        var trial = Play(Both with { RateHz = 500, TickScale = scale });

        Assert.Contains(trial.Summary.Warnings, warning => warning.Contains(words, StringComparison.Ordinal));
        Assert.Single(trial.Events, benchEvent => benchEvent.Kind == "clock");
    }

    [Fact]
    public void TwoPortsWithoutStampsStillGiveTheAngle()
    {
        var summary = Play(Fast with { Clock = ClockKind.None }, Slow with { Clock = ClockKind.None }).Summary;

        Assert.Equal(Verdict.Agrees, summary.Verdict);
        Assert.Equal(18, summary.EquivalentAngleDeg!.Value, Math.Min(0.05, 3 * summary.EquivalentAngleDeg.StdError));
        Assert.InRange(summary.Typical!.EpsilonResidualRms, 0, 0.07 * summary.Typical.Measured.EpsilonPeak);
    }

    [Fact]
    public void SlowSensorsJoinTheShaftsOnOneTimeBase()
    {
        var bench = Bench with { Swing = (0.3, 6) };
        var trial = Play(
            new Device([Trial.Input, Trial.Output], t => [bench.InputCount(t), bench.OutputCount(t)]) { FastPpm = 1000 },
            new Device([new(Quantity.BreakAngle, ChannelUnit.Degrees, 1)], t => [bench.LastJointDeg(t)])
            {
                Clock = ClockKind.Polled,
                RateHz = 20,
            },
            new Device([new(Quantity.Torque, ChannelUnit.NewtonMetres)], t => [10 * t]) { Clock = ClockKind.None, RateHz = 10 });

        Assert.Equal(Verdict.Agrees, trial.Summary.Verdict);
        Assert.All(trial.Revolutions[..^3], turn => Assert.Equal(turn.EquivalentAngleDeg, turn.TheoryEquivalentAngleDeg, 0.15));
        Assert.InRange(trial.Error(MotionColumn.SensorTorque, t => 10 * t, until: 13), 0, 0.05);
        Assert.Null(trial.Summary.Typical!.SensorTorqueAmplitudeNm);
    }

    private static Trial Play(params Device[] devices) => Device.Play(Bench, devices);
}
