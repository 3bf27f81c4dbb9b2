using static Cardan.Core.Comparison.MotionColumn;

namespace Cardan.Core.Tests.Timing;

/// <summary>Logs whose stamps are not quite the instants of sampling.</summary>
public class PoorStampTests
{
    private static readonly TrueBench Bench = new(613, new TrueJoint(15)) { Seconds = 6 };
    private static readonly double TruePeak = Enumerable.Range(0, 6000).Max(n => Bench.OutputMotion(n * 1e-3).Epsilon);

    [Theory]
    [InlineData(300, 1000, true)]
    [InlineData(422, 1000, true)]
    [InlineData(700, 1000, true)]
    [InlineData(970, 1000, true)]
    [InlineData(3000, 100, true)]
    [InlineData(3000, 4, false)]
    [InlineData(2048, 1, false)]
    public void RoundedStampsMakeNoFalseAccelerationAndNoLostSample(double rateHz, int resolutionUs, bool warns)
    {
        var summary = Trial.Of(Rounded(rateHz, resolutionUs), Trial.SetupOf(Bench)).Summary;

        Assert.Equal(TruePeak, summary.HighestEpsilon!.Value, 0.05 * TruePeak);
        Assert.Equal(new(0, 0, 0, 0, 0, 0), summary.Quality);
        Assert.Equal(warns, summary.Warnings.Any(warning => warning.Contains("too coarse", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(300)]
    [InlineData(700)]
    public void ALineLostAmongRoundedStampsIsStillCountedAndKeptOut(double rateHz)
    {
        var summary = Trial.Of(Rounded(rateHz, 1000).Where((_, n) => n != 1001), Trial.SetupOf(Bench)).Summary;

        Assert.InRange(summary.Quality.LostSamples + summary.Quality.Jumps, 1, 2);
        Assert.Equal(TruePeak, summary.HighestEpsilon!.Value, 0.05 * TruePeak);
    }

    [Fact]
    public void RepeatedReadingsAreWarnedOfAndNotDifferentiated()
    {
        var rows = Trial.RowsOf(Bench);

        var summary =
            Trial.Of(rows.Select((row, n) => rows[n / 3 * 3] with { Microseconds = row.Microseconds }), Trial.SetupOf(Bench)).Summary;

        Assert.Equal(TruePeak, summary.HighestEpsilon!.Value, 0.05 * TruePeak);
        Assert.Contains("Readings repeat", Assert.Single(summary.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void AMotorLockedToTheSamplingClockMakesNoFalseAcceleration()
    {
        static double Output(double t) => VectorDriveline.OutputAngle(20 * Math.PI * t + 1.1, Bench.Joints);

        var rows = Enumerable.Range(0, 8000)
            .Select(n => new Row(500 * n, Bench.Quantise(Math.Tau * n / 200 + 1.8), Bench.Quantise(Output(n * 5e-4) + 2.1)));

        Assert.InRange(
            Trial.Of(rows, Trial.SetupOf(Bench)).Error(EpsilonOut, t => (Output(t + 1e-4) - 2 * Output(t) + Output(t - 1e-4)) / 1e-8),
            0,
            3);
    }

    private static IEnumerable<Row> Rounded(double rateHz, int resolutionUs) => Enumerable.Range(0, (int)(Bench.Seconds * rateHz))
        .Select(n =>
            new Row((long)(n * 1e6 / rateHz / resolutionUs) * resolutionUs, Bench.InputCount(n / rateHz), Bench.OutputCount(n / rateHz)));
}
