using Cardan.Core.Comparison;
using static Cardan.Core.Comparison.MotionColumn;

namespace Cardan.Core.Tests.Comparison;

public class AccuracyTests
{
    private static readonly TrueBench Steady = new(900, new TrueJoint(15)) { RateHz = 5000 };

    private static readonly Dictionary<string, TrueBench> Benches = new()
    {
        ["steady"] = Steady,
        ["coarse and uneven"] = new(310, new TrueJoint(25)) { Seconds = 12, RateHz = 1000, Counts = 2400, Jitter = 0.4 },
        ["run-up"] = new(150, new TrueJoint(20), new TrueJoint(10, 15)) { EndRpm = 3000, Seconds = 8, RateHz = 5000 },
        ["slight"] = new(1450, new TrueJoint(3)) { RateHz = 5000, Counts = 40000 },
        ["steep, in reverse"] = new(-430, new TrueJoint(38)) { Seconds = 6, RateHz = 5000 },
        ["ringing"] = new(620, new TrueJoint(12)) { RateHz = 5000, Ringing = (47, 0.002) },
        ["swinging"] = new(700, new TrueJoint(10), new TrueJoint(12, 5)) { RateHz = 5000, Swing = (1.3, 8) },
    };

    [Fact]
    public void UntunedEpsilonBeatsTheBestTunedSavitzkyGolayFilter()
    {
        var ratios = Benches.ToDictionary(named => named.Key, named =>
        {
            var (bench, trial) = (named.Value, Trial.Of(named.Value));
            double Error(MotionColumn column) =>
                trial.Error(column, t => bench.OutputMotion(t).Epsilon, 0.1 * bench.Seconds, 0.9 * bench.Seconds);

            var best = new TunedFilters(bench, Trial.RowsOf(bench), t => bench.OutputMotion(t).Epsilon).SavitzkyGolay();
            Assert.Equal(Verdict.Agrees, trial.Summary.Verdict);
            Assert.True(bench.Ringing.Rad > 0 || Error(EpsilonTheory) < 2 * best, named.Key);
            Assert.InRange(trial[Time].Count, 0.85 * bench.Seconds * bench.RateHz, bench.Seconds * bench.RateHz);
            return Error(EpsilonOut) / best;
        });

        Assert.All(ratios, ratio => Assert.InRange(ratio.Value, 0, 1));
        Assert.InRange(Math.Exp(ratios.Values.Average(Math.Log)), 0, 0.6);
    }

    [Theory]
    [InlineData(3, 900, 20000)]
    [InlineData(3, 750, 4000)]
    [InlineData(5, 1800, 4000)]
    public void AWholeNumberOfCountsInEachSampleMakesTonesThatAreNotTakenForMotion(double angle, double rpm, int counts)
    {
        var bench = new TrueBench(rpm, new TrueJoint(angle)) { RateHz = 5000, Counts = counts, Seconds = 6 };

        var error = Trial.Of(bench).Error(EpsilonOut, t => bench.OutputMotion(t).Epsilon, 0.1 * bench.Seconds, 0.9 * bench.Seconds);

        Assert.InRange(error / new TunedFilters(bench, Trial.RowsOf(bench), t => bench.OutputMotion(t).Epsilon).SavitzkyGolay(), 0, 1);
    }

    [Theory]
    [InlineData(600)]
    [InlineData(612)]
    [InlineData(306)]
    public void AMotorThatIsPerfectlySteadyGivesTheTruePeak(double rpm)
    {
        var bench = new TrueBench(rpm, new TrueJoint(10)) { RateHz = 1000, Seconds = 3, Unsteadiness = 0 };
        var truth = Enumerable.Range(0, 500).Max(n => bench.OutputMotion(n * 2e-4).Epsilon);

        Assert.Equal(truth, Trial.Of(bench).Summary.Typical!.Measured.EpsilonPeak, 0.02 * truth);
    }

    [Fact]
    public void EveryColumnMatchesTheTruth()
    {
        var trial = Trial.Of(Steady, Trial.SetupOf(Steady) with { LoadTorque = 40 });
        double InputOmega(double t) => (Steady.InputAngle(t + 1e-5) - Steady.InputAngle(t - 1e-5)) / 2e-5;

        Assert.InRange(trial.Error(OmegaIn, InputOmega), 0, 0.02);
        Assert.InRange(trial.Error(EpsilonIn, t => (InputOmega(t + 1e-5) - InputOmega(t - 1e-5)) / 2e-5), 0, 6);
        Assert.InRange(trial.Error(OmegaOut, t => Steady.OutputMotion(t).Omega), 0, 0.02);
        Assert.InRange(trial.Error(OmegaTheory, t => Steady.OutputMotion(t).Omega), 0, 0.02);
        Assert.InRange(trial.Error(Torque, t => 0.05 * Steady.OutputMotion(t).Epsilon), 0, 0.3);
        Assert.InRange(trial.Error(TorqueTheory, t => 0.05 * Steady.OutputMotion(t).Epsilon), 0, 0.3);
        Assert.InRange(trial.Error(ShaftTorque, t => 40 + 0.05 * Steady.OutputMotion(t).Epsilon), 0, 0.3);
        Assert.All(
            trial[Time].Zip(trial[InputAngle]),
            row => Assert.Equal(0, Math.IEEERemainder(row.Second - Steady.InputAngle(row.First), Math.PI), 0.002));
        Assert.Empty(trial.Gaps);
    }

    [Fact]
    public void ARevolutionsPeaksAreTheTrueOnes()
    {
        var trial = Trial.Of(Steady);
        var turn = trial.Revolutions[30];
        var truth = Enumerable.Range(0, 1000).Select(n => Steady.OutputMotion(turn.Time + turn.Duration * n / 1000)).ToArray();

        Assert.Equal(Math.Tau, Steady.InputAngle(turn.Time + turn.Duration) - Steady.InputAngle(turn.Time), 1e-3);
        Assert.Equal(60 / turn.Duration, turn.SpeedRpm, 1e-9);
        Assert.Equal(15, turn.EquivalentAngleDeg, 0.02);
        Assert.Equal(15, turn.TheoryEquivalentAngleDeg, 1e-9);
        Assert.All([turn.Peaks!.Measured, turn.Peaks.Theory], peaks =>
        {
            Assert.Equal(truth.Min(motion => motion.Omega), peaks.OmegaMin, 0.03);
            Assert.Equal(truth.Max(motion => motion.Omega), peaks.OmegaMax, 0.03);
            Assert.Equal(truth.Max(motion => Math.Abs(motion.Epsilon)), peaks.EpsilonPeak, 10.0);
            Assert.Equal(
                0.05 * (truth.Max(motion => motion.Epsilon) - truth.Min(motion => motion.Epsilon)) / 2,
                peaks.TorqueAmplitudeNm,
                0.5);
        });
    }

    [Fact]
    public void MeasuredValuesDoNotDependOnTheClaimedGeometry()
    {
        var (right, wrong) = (Trial.Of(Steady), Trial.Of(Steady, Trial.SetupOf(Steady, new TrueJoint(33))));

        Assert.All(right[EpsilonOut].Zip(wrong[EpsilonOut]), pair => Assert.Equal(pair.First, pair.Second, 1e-6));
        Assert.True(wrong[EpsilonTheory].Max() > 4 * right[EpsilonTheory].Max());
    }

    [Theory]
    [InlineData(70, 1)]
    [InlineData(100, 0.5)]
    [InlineData(140, 0)]
    public void AFixedBandwidthIsFlatTo70PercentAndHalvesAtItsCutOff(double hz, double gain)
    {
        var bench = new TrueBench(300, new TrueJoint(0)) { Ringing = (hz, 0.01), Counts = 1 << 22 };
        var trial = Trial.Of(bench, Trial.SetupOf(bench) with { BandwidthHz = 100 });

        Assert.Equal(gain, trial[EpsilonResidual].Max() / (0.01 * Math.Pow(Math.Tau * hz, 2)), 0.005);
        Assert.Equal(100, trial.Summary.Typical!.BandwidthHz, 1e-6);
    }

    [Fact]
    public void ABandwidthThatCutsOrderTwoIsWarnedOf() =>
        Assert.Contains(
            Trial.Of(Steady, Trial.SetupOf(Steady) with { BandwidthHz = 30 }).Summary.Warnings,
            warning => warning.Contains("too smooth"));

    [Theory]
    [InlineData(1, true, 5000)]
    [InlineData(37, true, 5000)]
    [InlineData(37, true, 20_000)]
    [InlineData(100_000, false, 20_000)]
    public void ResultsDoNotDependOnBlocksOrOnWhoListens(int blockRows, bool wantsMotion, double rateHz)
    {
        var bench = Benches["run-up"] with { Seconds = 3, RateHz = rateHz };
        var rows = Trial.RowsOf(bench).Where((_, n) => n % 97 != 0 && n is < 7000 or > 7400).ToList();
        var usual = Trial.Of(rows, Trial.SetupOf(bench));
        var other = Trial.Of(rows, Trial.SetupOf(bench), blockRows: blockRows, wantsMotion: wantsMotion);

        Assert.Equal(
            usual.Revolutions.Select(turn => (turn.Time, turn.EquivalentAngleDeg, turn.Peaks)),
            other.Revolutions.Select(turn => (turn.Time, turn.EquivalentAngleDeg, turn.Peaks)));
        Assert.Equal(usual.Summary.Orders, other.Summary.Orders);
        Assert.Equal(wantsMotion ? usual[EpsilonTheory] : [], other[EpsilonTheory]);
    }

    [Fact]
    public void AShaftThatStopsAndTurnsBackIsFollowedThroughout()
    {
        // Forward for 2 s, at rest for 2 s, back for 2 s.
        static double Angle(double t) =>
            t switch { < 2 => 60 * (1 - Math.Cos(Math.PI * t / 2)), < 4 => 120, _ => 60 * (1 + Math.Cos(Math.PI * t / 2)) };
        static double OutputAngle(double t) => VectorDriveline.OutputAngle(Angle(t), [new(20)]);

        var rows = Enumerable.Range(0, 12000)
            .Select(n => new Row(500 * n, Steady.Quantise(Angle(n / 2000.0)), Steady.Quantise(OutputAngle(n / 2000.0))));
        var trial = Trial.Of(rows, Trial.SetupOf(Steady, new TrueJoint(20)));

        Assert.Equal((38, Verdict.Agrees), (trial.Summary.Revolutions, trial.Summary.Verdict));
        Assert.Equal(20, trial.AngleDeg, 0.003);
        Assert.Equal(19, trial.Revolutions.Count(turn => turn.SpeedRpm < 0));
        Assert.InRange(trial.Error(OmegaOut, t => (OutputAngle(t + 1e-5) - OutputAngle(t - 1e-5)) / 2e-5), 0, 0.03);
        Assert.InRange(trial.Error(OmegaResidual, _ => 0), 0, 0.05);
        Assert.Empty(trial.Gaps);
        Assert.Equal(new(0, 0, 0, 0, 0, 0), trial.Summary.Quality);
    }

    [Fact]
    public void AShaftThatNeverMakesAWholeTurnStillGivesItsMotion()
    {
        static double Angle(double t) => 2 * Math.Sin(6 * t);

        var rows = Enumerable.Range(0, 8000)
            .Select(n =>
                new Row(
                    500 * n,
                    Steady.Quantise(Angle(n / 2000.0) + 1),
                    Steady.Quantise(VectorDriveline.OutputAngle(Angle(n / 2000.0), [new(20)]))));
        var trial = Trial.Of(rows, Trial.SetupOf(Steady, new TrueJoint(20)));

        Assert.Equal((0, Verdict.Agrees), (trial.Summary.Revolutions, trial.Summary.Verdict));
        Assert.InRange(trial.Error(OmegaIn, t => 12 * Math.Cos(6 * t)), 0, 0.01);
        Assert.InRange(trial.Error(OmegaResidual, _ => 0), 0, 0.01);
    }
}
