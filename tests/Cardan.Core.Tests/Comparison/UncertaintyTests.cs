using Cardan.Core.Comparison;

namespace Cardan.Core.Tests.Comparison;

public class UncertaintyTests
{
    private const int Trials = 300;

    [Theory]
    [InlineData(15, 4096, 1.5, 0)]
    [InlineData(4, 16384, 1.5, 0.4)]
    [InlineData(25, 1024, 0.4, 0.2)]
    public void About95PercentOfTheIntervalsHoldTheTrueAngle(double angle, int counts, double seconds, double jitter)
    {
        var held = Enumerable.Range(0, Trials).Count(seed =>
        {
            var bench = new TrueBench(800 + 1.37 * seed, new TrueJoint(angle))
            {
                Seconds = seconds,
                RateHz = 1000,
                Counts = counts,
                Jitter = jitter,
                Seed = seed,
            };
            var found = Trial.Of(Trial.RowsOf(bench), Trial.SetupOf(bench), wantsMotion: false).Summary.EquivalentAngleDeg!;
            return Math.Abs(found.Value - angle) <= 1.96 * found.StdError;
        });

        // Three standard deviations of so many trials.
        Assert.InRange(held / (double)Trials, 0.912, 0.988);
    }

    [Theory]
    [InlineData(1200, 1200)]
    [InlineData(700, 700)]
    [InlineData(1100, 1100)]
    [InlineData(600, 1200)]
    [InlineData(500, -500)]
    public void SamplingInStepWithTheShaftDoesNotPassForPrecision(double firstRpm, double laterRpm)
    {
        // The speed changes evenly during the fifth second.
        double Input(double t) =>
            Math.Tau / 60 * (firstRpm * t + (laterRpm - firstRpm) * (Math.Pow(Math.Clamp(t - 4, 0, 1), 2) / 2 + Math.Max(0, t - 5)));

        var misses = Enumerable.Range(0, 12).Select(trial =>
        {
            var angle = 12 + 0.53 * trial;
            var bench = new TrueBench(0, new TrueJoint(angle)) { Counts = 4096 };
            var rows = Enumerable.Range(0, 9000).Select(n => (Time: 1000 * n, Angle: Input(n * 1e-3) + 0.37 * trial))
                .Select(row =>
                    new Row(
                        row.Time,
                        bench.Quantise(row.Angle + 0.3),
                        bench.Quantise(VectorDriveline.OutputAngle(row.Angle, bench.Joints))));
            var found = Trial.Of(rows, Trial.SetupOf(bench), wantsMotion: false).Summary.EquivalentAngleDeg!;
            return (found.Value - angle) / found.StdError;
        });

        Assert.InRange(Math.Sqrt(misses.Average(miss => miss * miss)), 0.25, 1.5);
    }

    [Theory]
    [InlineData(22, 0.002, 0.1)]
    [InlineData(19.5, 0.008, 0.4)]
    [InlineData(31, 0.003, 0.015)]
    public void AVibrationNearOrderTwoWidensTheErrorAndIsNotBlamedOnTheCounts(double hz, double rad, double widest)
    {
        var summary = Trial.Of(new TrueBench(620, new TrueJoint(12)) { Seconds = 10, Ringing = (hz, rad) }).Summary;

        Assert.NotEqual(Verdict.Disagrees, summary.Verdict);
        Assert.Equal(12, summary.EquivalentAngleDeg!.Value, 3 * summary.EquivalentAngleDeg.StdError);
        Assert.InRange(summary.EquivalentAngleDeg.StdError, 0.001, widest);
    }

    [Fact]
    public void EachOrderMatchesTheVectorGeometry()
    {
        TrueJoint[] joints = [new(30, InputTrunnion: 88, OutputTrunnion: 91, CrossError: 1), new(12, 20, 35)];
        var summary = Trial.Of(new TrueBench(500, joints)).Summary;

        Assert.Equal(8, summary.Orders.Count);
        Assert.All(summary.Orders, order =>
        {
            Assert.Equal(VectorDriveline.OrderAmplitude(order.Order, joints), order.TheoryRad, 1e-12);
            Assert.Equal(order.TheoryRad, order.MeasuredRad, 4 * order.StdErrorRad);
        });
        Assert.All(
            summary.Orders.Take(4),
            order => Assert.Equal(0, Math.IEEERemainder(order.MeasuredPhaseDeg - order.TheoryPhaseDeg, 360), 1.0));
        Assert.Equal(double.RadiansToDegrees(0.7), summary.InputZeroDeg!.Value, 2 * summary.InputZeroDeg.StdError!.Value);
    }

    [Fact]
    public void ASlowTwistDoesNotLeakIntoTheOrders()
    {
        var bench = new TrueBench(600, new TrueJoint(5));
        var rows = Trial.RowsOf(bench).Select(row => row with { Output = row.Output + row.Microseconds / 4000 });

        Assert.Equal(5, Trial.Of(rows, Trial.SetupOf(bench)).AngleDeg, 0.02);
    }

    [Fact]
    public void AnOrderThatTheEncodersCouldMakeIsNotCalledAJoint()
    {
        var angle = Trial.Of(new TrueBench(600, new TrueJoint(0)) { EncoderErrorRad = (0.0003, 0.00005) }).Summary.EquivalentAngleDeg!;

        Assert.False(angle.Detected);
        Assert.InRange(angle.High, 2, 3);
    }
}
