using System.Globalization;
using Cardan.Core.Comparison;

namespace Cardan.Core.Tests.Comparison;

public class VerdictTests
{
    private static readonly TrueBench Bench = new(900, new TrueJoint(15));
    private static readonly BenchSetup Setup = Trial.SetupOf(Bench);

    [Theory]
    [InlineData(15, Verdict.Agrees)]
    [InlineData(15.24, Verdict.Agrees)]
    [InlineData(14.76, Verdict.Agrees)]
    [InlineData(15.5, Verdict.Disagrees)]
    [InlineData(14.5, Verdict.Disagrees)]
    [InlineData(0, Verdict.Disagrees)]
    public void TheToleranceAndOneCountDecide(double claimed, Verdict verdict) =>
        Assert.Equal(verdict, Trial.Of(Bench, Trial.SetupOf(Bench, new TrueJoint(claimed))).Summary.Verdict);

    [Fact]
    public void AWiderToleranceOrAWorseEncoderAllowsMore()
    {
        var claimed = Trial.SetupOf(Bench, new TrueJoint(14));

        Assert.Equal(Verdict.Agrees, Trial.Of(Bench, claimed with { GeometryTolerance = Units.Radians(1) }).Summary.Verdict);
        Assert.Equal(Verdict.Agrees, Trial.Of(Bench, claimed with { EncoderAccuracy = 0.002 }).Summary.Verdict);
    }

    [Fact]
    public void AUniformPairWithinItsToleranceAgrees()
    {
        var bench = new TrueBench(900, new TrueJoint(20.24), new TrueJoint(19.76, 0.24));

        Assert.Equal(Verdict.Agrees, Trial.Of(bench, Trial.SetupOf(bench, new(20), new(20))).Summary.Verdict);
    }

    [Fact]
    public void AnotherAngleIsNamedInAnyLocale()
    {
        CultureInfo.CurrentCulture = new("de-DE");

        Blames(Trial.Of(Bench, Trial.SetupOf(Bench, new TrueJoint(12.5))), "angle", "fit 15°, not 12.5°");
    }

    [Fact]
    public void YokesOutOfPhaseAreNamed()
    {
        var bench = new TrueBench(900, new TrueJoint(15), new TrueJoint(15, 12));

        Blames(Trial.Of(bench, Trial.SetupOf(bench, new(15), new(15)) with { InputZero = bench.InputZero }), "phase", "fit 12°");
    }

    [Theory]
    [InlineData(90, "90° off")]
    [InlineData(-20, "40.1°")]
    public void AWrongZeroIsNamed(double offDeg, string words) =>
        Blames(Trial.Of(Bench, Setup with { InputZero = Bench.InputZero + Units.Radians(offDeg) }), "zero", words);

    [Theory]
    [InlineData(0)]
    [InlineData(180)]
    public void TheRightZeroAgrees(double offDeg) =>
        Assert.Equal(Verdict.Agrees, Trial.Of(Bench, Setup with { InputZero = Bench.InputZero + Units.Radians(offDeg) }).Summary.Verdict);

    [Theory]
    [InlineData(16384, 4096, "16384 at the output")]
    [InlineData(16384, 16000, "16384 at the output")]
    [InlineData(32768, 16384, "16384 at the input")]
    [InlineData(4096, 4096, "on both channels")]
    [InlineData(32768, 32768, "16384 at the input")]
    [InlineData(20000, 20000, "on both channels")]
    [InlineData(16000, 16000, "16384 at the input")]
    public void WrongCountsPerRevolutionAreNamed(long input, long output, string words)
    {
        var trial = Trial.Of(Bench, Setup with { Input = new(input), Output = new(output) });

        Blames(trial, "counts-per-rev", words);
        Assert.Null(trial.Summary.EquivalentAngleDeg);
    }

    [Fact]
    public void AReversedChannelIsNamedAndReverseMendsIt()
    {
        var rows = Trial.RowsOf(Bench).ConvertAll(row => row with { Output = -row.Output });

        Blames(Trial.Of(rows, Setup), "reversed", "Reverse");
        Assert.Equal(Verdict.Agrees, Trial.Of(rows, Setup with { Output = Setup.Output with { Reverse = true } }).Summary.Verdict);
    }

    [Theory]
    [InlineData(10_000, 1)]
    [InlineData(500_000, 100)]
    public void SlippingCountsAreNamed(long everyMicroseconds, long counts) =>
        Blames(
            Trial.Of(
                Trial.RowsOf(Bench).Select(row => row with { Output = row.Output - row.Microseconds / everyMicroseconds * counts }),
                Setup),
            "slip",
            "slipping");

    [Fact]
    public void ACreepThatMayBeWindUpIsInconclusive()
    {
        var summary =
            Trial.Of(Trial.RowsOf(Bench).Select(row => row with { Output = row.Output - row.Microseconds / 100_000 }), Setup).Summary;

        Assert.Equal((Verdict.Inconclusive, "slip"), (summary.Verdict, summary.Causes[0].Code));
    }

    [Fact]
    public void AnEncoderThatDoesNotCountIsNamed()
    {
        Blames(Trial.Of(Trial.RowsOf(Bench).Select(row => row with { Input = 7 }), Setup), "slip", "input encoder is not counting");
        Blames(Trial.Of(Trial.RowsOf(Bench).Select(row => row with { Output = 7 }), Setup), "slip", "output encoder is not counting");
    }

    [Theory]
    [InlineData(20)]
    [InlineData(60)]
    [InlineData(100)]
    public void TooFewSamplesGiveNoAngleAndNoAcceleration(double rateHz)
    {
        var trial = Trial.Of(Bench with { RateHz = rateHz, Seconds = 20 });

        Assert.Equal((Verdict.Inconclusive, "sampling"), (trial.Summary.Verdict, trial.Summary.Causes[0].Code));
        Assert.Equal(900, trial.Summary.MeanSpeedRpm, 1.0);
        Assert.Null(trial.Summary.EquivalentAngleDeg);
        Assert.Empty(trial[MotionColumn.Time]);
    }

    [Fact]
    public void DataThatCannotTellAreInconclusive() => Assert.All(
        [
            Bench with { Seconds = 0.008 },
            Bench with { Seconds = 0.0005 },
            Bench with { Rpm = 0 },
            new TrueBench(900, new TrueJoint(2)) { Counts = 2400 },
        ],
        bench => Assert.Equal(Verdict.Inconclusive, Trial.Of(bench).Summary.Verdict));

    [Theory]
    [InlineData(47, 0.002)]
    [InlineData(33, 0.01)]
    [InlineData(210, 0.0005)]
    public void AVibrationIsReportedAndNotBlamedOnTheGeometry(double hz, double rad)
    {
        var summary = Trial.Of(new TrueBench(620, new TrueJoint(12)) { Ringing = (hz, rad), Seconds = 6 }).Summary;
        var vibration = Assert.Single(summary.Vibrations);

        Assert.Equal(Verdict.Agrees, summary.Verdict);
        Assert.Equal(hz, vibration.FrequencyHz, 0.1);
        Assert.Equal(rad, vibration.AmplitudeRad, 0.05 * rad);
        Assert.Contains(summary.Warnings, warning => warning.Contains($"{hz} Hz"));
    }

    [Fact]
    public void ACleanRunHasNothingToWarnOf() => Assert.Empty(Trial.Of(Bench).Summary.Warnings);

    [Fact]
    public void RunOutIsAWarningAndNoDisagreement()
    {
        var summary = Trial.Of(Bench with { EncoderErrorRad = (0.003, 0) }).Summary;

        Assert.Equal(Verdict.Agrees, summary.Verdict);
        Assert.Contains("run-out", Assert.Single(summary.Warnings));
    }

    [Theory]
    [InlineData(4096)]
    [InlineData(1000)]
    [InlineData(16000)]
    [InlineData(16384)]
    public void WrongCountsDoNotLetABadShaftPassForAnEvenOne(int claimed)
    {
        var bench = new TrueBench(613, new TrueJoint(15), new TrueJoint(15, 40)) { Counts = 4000, Seconds = 8 };

        var summary = Trial.Of(bench, Trial.SetupOf(bench with { Counts = claimed }, new(15), new(15))).Summary;

        Assert.Equal((Verdict.Inconclusive, "counts-per-rev"), (summary.Verdict, summary.Causes[0].Code));
    }

    [Fact]
    public void AnEncoderThatDiesInMidRunIsNotBlamedOnItsCounts()
    {
        var bench = new TrueBench(613, new TrueJoint(15));
        var rows = Trial.RowsOf(bench);

        var summary = Trial.Of(rows.Select((row, n) => row with { Output = rows[Math.Min(n, 4000)].Output }), Trial.SetupOf(bench)).Summary;

        Assert.Contains("stopped counting", Assert.Single(summary.Causes).Text, StringComparison.Ordinal);
    }

    [Fact]
    public void AnAngleThatChangedInMidRunIsNotPassedOffAsOne()
    {
        var bench = new TrueBench(613, new TrueJoint(21)) { Swing = (0.125, 4), Seconds = 8 };

        var summary = Trial.Of(Trial.RowsOf(bench), Trial.SetupOf(bench)).Summary;

        Assert.Contains(
            summary.Warnings,
            warning => warning.Contains("changed during the run, between about 17.", StringComparison.Ordinal));
    }

    [Fact]
    public void TheRecentViewFollowsAMovedJoint()
    {
        var (before, after) = (Bench with { Seconds = 10 }, Bench with { Seconds = 10, Joints = [new(10)] });
        var trial = Trial.Of([.. Trial.RowsOf(before)[..8000], .. Trial.RowsOf(after)[8100..]], Trial.SetupOf(after));

        Assert.Equal((Verdict.Disagrees, Verdict.Agrees), (trial.Summary.Verdict, trial.Analysis.SummarizeRecent().Verdict));
        Assert.Equal(10, trial.Analysis.SummarizeRecent().EquivalentAngleDeg!.Value, 0.01);
    }

    private static void Blames(Trial trial, string code, string words)
    {
        var summary = trial.Summary;
        Assert.True(summary.Verdict == Verdict.Disagrees, summary.Reason);
        Assert.Equal(code, summary.Causes[0].Code);
        Assert.Contains(words, summary.Causes[0].Text);
    }
}
