using Cardan.Core.Comparison;
using Cardan.Core.Sampling;

namespace Cardan.Core.Tests.Comparison;

/// <summary>A shaft that twists, with and without its model.</summary>
public class ElasticTests
{
    // Order 2 meets the mode at 1,800 rpm.
    private static readonly TwistingBench RunUp = new(new(900, new TrueJoint(8)) { EndRpm = 2400, Seconds = 8, RateHz = 4000 }, 60, 0.03);
    private static readonly List<Row> RunUpRows = RowsOf(RunUp);

    [Fact]
    public void ARunUpGivesTheModeItsDampingTheStiffnessAndTheJointsOwnAngle()
    {
        var trial = Trial.Of(RunUpRows, Trial.SetupOf(RunUp.Rigid), wantsMotion: false);

        var found = trial.Summary.Dynamics;
        Assert.Equal(60, found.ModeHz!.Value, 0.1);
        Assert.Equal(0.03, found.DampingRatio!.Value, 0.001);
        Assert.Equal(RunUp.Stiffness, found.StiffnessNmPerRad!.Value, 0.004 * RunUp.Stiffness);
        Assert.Null(found.BacklashDeg);
        Assert.Equal(8, trial.AngleDeg, 0.02);
        Assert.Equal("elastic", trial.Codes[0]);
        Assert.DoesNotContain("angle-changed", trial.Codes);
    }

    [Fact]
    public void PastTheResonanceTheRecentViewStillDisagreesAndBlamesNoEncoder()
    {
        // Order 1 nears the mode at the end, where the shaft magnifies the motor's ripple.
        var rigid = new TrueBench(600, new TrueJoint(12)) { EndRpm = 2400, Seconds = 12, RateHz = 4000, OnceATurnRad = 0.002 };

        var recent = Trial.Of(RowsOf(new(rigid, 47, 0.05)), Trial.SetupOf(rigid), wantsMotion: false).Analysis.SummarizeRecent();

        Assert.Equal((Verdict.Disagrees, "elastic"), (recent.Verdict, recent.Causes[0].Code));
        Assert.DoesNotContain(recent.Findings, finding => finding.Code == "encoder");
        Assert.InRange(recent.EquivalentAngleDeg!.Uncertainty, Math.Abs(recent.EquivalentAngleDeg.Value - 12), 0.5);
    }

    [Fact]
    public void TheModelFollowsThroughTheResonance()
    {
        var trial = Trial.Of(RunUpRows, Modelled(RunUp));

        var size = trial.Error(MotionColumn.EpsilonTheory, _ => 0, 0.5, 7.5);
        Assert.Equal(Verdict.Agrees, trial.Summary.Verdict);
        Assert.InRange(trial.Error(MotionColumn.EpsilonTheory, RunUp.Epsilon, 0.5, 7.5), 0, 0.02 * size);
        Assert.InRange(trial.Error(MotionColumn.EpsilonOut, RunUp.Epsilon, 0.5, 7.5), 0, 0.02 * size);
    }

    [Theory]
    [InlineData(6, 1, "angle")]
    [InlineData(8, 1.3, "elastic")]
    public void AModelWithAWrongAngleOrStiffnessDisagrees(double angle, double stiffer, string code)
    {
        var setup = Modelled(RunUp) with { Driveline = Models.Of(new TrueJoint(angle)), Stiffness = stiffer * RunUp.Stiffness };

        var summary = Trial.Of(RunUpRows, setup, wantsMotion: false).Summary;

        Assert.Equal((Verdict.Disagrees, code), (summary.Verdict, summary.Causes[0].Code));
    }

    [Fact]
    public void TheoryDoesNotFollowTheMeasuredOutput()
    {
        var ringing = Trial.RowsOf(RunUp.Rigid, RunUp.Rigid.InputAngle, t => RunUp.OutputAngle(t) + 0.004 * Math.Sin(Math.Tau * 47 * t));

        var trial = Trial.Of(ringing, Modelled(RunUp));

        Assert.InRange(trial.Error(MotionColumn.EpsilonTheory, RunUp.Epsilon, 0.5, 7.5), 0, 0.2 * 0.004 * Math.Pow(Math.Tau * 47, 2));
    }

    [Fact]
    public void OneSteadySpeedNeverPassesTwistOffAsTheAngle()
    {
        var bench = new TwistingBench(new(610, new TrueJoint(15)) { Seconds = 8 }, 60, 0.02);

        var trial = Trial.Of(RowsOf(bench), Trial.SetupOf(bench.Rigid), wantsMotion: false);

        Assert.Equal("elastic", trial.Codes[0]);
        Assert.InRange(15, trial.Summary.EquivalentAngleDeg!.Low, trial.Summary.EquivalentAngleDeg.High);
    }

    [Fact]
    public void ARattleGivesTheBacklashAndTheAngle()
    {
        var bench =
            new TwistingBench(new(610, new TrueJoint(15)) { Seconds = 6, RateHz = 4000 }, 60, 0.03) { BacklashDeg = 0.5, LoadNm = 2 };

        var trial = Trial.Of(RowsOf(bench), Trial.SetupOf(bench.Rigid), wantsMotion: false);

        Assert.Equal(0.5, trial.Summary.Dynamics.BacklashDeg!.Value, 0.03);
        Assert.Equal(15, trial.AngleDeg, 0.05);
        Assert.Equal("backlash", trial.Codes[0]);
    }

    [Fact]
    public void ATorqueSensorGivesTheStiffnessWithNoInertia()
    {
        var bench = new TrueBench(400, new TrueJoint(10)) { Seconds = 8 };
        static double Torque(double t) => 30 + 25 * Math.Sin(0.8 * t);
        var rows = Trial.RowsOf(bench, bench.InputAngle, t => bench.OutputAngle(t) - Torque(t) / 900)
            .Select(row => row with { Sensor = Torque(row.Microseconds * 1e-6) });

        var trial = Trial.Of(rows, Trial.SetupOf(bench) with { OutputInertia = 0 }, new(Quantity.Torque, ChannelUnit.NewtonMetres));

        Assert.Equal(900, trial.Summary.Dynamics.StiffnessNmPerRad!.Value, 9.0);
        Assert.DoesNotContain("slip", trial.Codes);
    }

    [Fact]
    public void TheStandardErrorsHold()
    {
        var misses = Enumerable.Range(0, 12).Select(seed =>
        {
            var random = new Random(seed);
            var (hz, damping, angle) = (30 + 40 * random.NextDouble(), 0.02 + 0.05 * random.NextDouble(), 6 + 8 * random.NextDouble());
            var rigid = new TrueBench(12 * hz, new TrueJoint(angle)) { EndRpm = (24 + seed) * hz, Counts = 4096, Seed = seed };
            var summary = Trial.Of(RowsOf(new(rigid, hz, damping)), Trial.SetupOf(rigid), wantsMotion: false).Summary;
            var (mode, ratio, found) = (summary.Dynamics.ModeHz!, summary.Dynamics.DampingRatio!, summary.EquivalentAngleDeg!);
            return new[] { (mode.Value - hz) / mode.StdError, (ratio.Value - damping) / ratio.StdError,
                (found.Value - angle) / found.StdError };
        }).ToArray();

        Assert.All([0, 1, 2], part => Assert.InRange(Math.Sqrt(misses.Average(miss => miss[part] * miss[part])), 0.05, 1.5));
    }

    [Fact]
    public void ARigidBenchIsNeverGivenAMode() => Assert.All(Enumerable.Range(0, 16), seed =>
    {
        var random = new Random(seed);
        var bench = new TrueBench(random.Next(200, 1500), new TrueJoint(random.Next(3, 30)))
        {
            EndRpm = seed % 2 == 0 ? random.Next(200, 2500) : null,
            Counts = random.GetItems([1024, 4096, 16384], 1)[0],
            Ringing = (random.Next(15, 150), seed % 3 == 0 ? 0.002 : 0),
            EncoderErrorRad = seed % 4 == 0 ? (0.003, 0.0005) : (0, 0),
            Seconds = 3,
            Seed = seed,
        };

        Assert.Equal(new(null, null, null, null), Trial.Of(Trial.RowsOf(bench), Trial.SetupOf(bench), wantsMotion: false).Summary.Dynamics);
    });

    [Fact]
    public void OrderCutsShowTheResonanceInAmplitudeAndPhase()
    {
        var bands = Trial.Of(RunUpRows, Modelled(RunUp), wantsMotion: false).Summary.OrderTracking!.Bands;

        Assert.All(bands, band => Assert.True(band.Rising));
        Assert.Equal(1800, bands.MaxBy(band => band.Orders[1].MeasuredRad)!.SpeedRpm, 90.0);
        Assert.Equal(0, bands[1].Orders[1].PhaseDeg, 5.0);
        Assert.InRange(bands[^2].Orders[1].PhaseDeg, -180, -150);
        Assert.Equal(bands[^2].Orders[1].TheoryPhaseDeg, bands[^2].Orders[1].PhaseDeg, 3.0);
        Assert.Equal(1, bands[1].Orders[1].MeasuredRad / bands[1].Orders[1].TheoryRad, 0.03);
    }

    private static List<Row> RowsOf(TwistingBench bench) => Trial.RowsOf(bench.Rigid, bench.Rigid.InputAngle, bench.OutputAngle);

    private static BenchSetup Modelled(TwistingBench bench) =>
        Trial.SetupOf(bench.Rigid) with { Stiffness = bench.Stiffness, DampingRatio = 0.03 };
}
