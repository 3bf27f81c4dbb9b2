using Cardan.Core.Comparison;

namespace Cardan.Core.Tests.Comparison;

/// <summary>The whole uncertainty, which noise is only a part of.</summary>
public class BudgetTests
{
    [Fact]
    public void TheUncertaintyIsWhatTheEncodersAllowAndItsPartsAddUp()
    {
        static double AngleOf(double amplitude) => double.RadiansToDegrees(2 * Math.Atan(Math.Sqrt(amplitude)));
        var bench = new TrueBench(610, new TrueJoint(20)) { Counts = 2400 };

        var angle = Trial.Of(bench).Summary.EquivalentAngleDeg!;

        var budget = angle.Budget!;
        Assert.Equal(20 - AngleOf(VectorDriveline.OrderAmplitude(2, bench.Joints) - Math.Tau / 2400), budget.Encoders, 0.03);
        Assert.Equal(1.96 * angle.StdError, budget.Noise, 0.001);
        Assert.Equal(budget.Noise + budget.Encoders + budget.Timing + budget.Model, angle.Uncertainty, 0.03);
    }

    [Fact]
    public void ALargeOrderOneWidensItToHoldAMagneticEncodersOrderTwo()
    {
        var bench = new TrueBench(610, new TrueJoint(15)) { EncoderErrorRad = (0.01, 0.003) };

        var trial = Trial.Of(bench);

        var angle = trial.Summary.EquivalentAngleDeg!;
        Assert.InRange(Math.Abs(angle.Value - 15), 0.3, angle.Uncertainty);
        Assert.NotEqual(Verdict.Disagrees, trial.Summary.Verdict);
        Assert.Contains("encoder", trial.Codes);
    }

    [Fact]
    public void AnErrorCommonToBothEncodersMovesEpsilonWithinItsUncertainty()
    {
        var bench = new TrueBench(1500, new TrueJoint(6)) { Counts = 4096 };
        static double Reading(double angle) => angle + 0.0014 * Math.Sin(2 * angle);
        var rows = Trial.RowsOf(bench, t => Reading(bench.InputAngle(t)), t => Reading(bench.OutputAngle(t)));
        var truth = Enumerable.Range(0, 4000).Max(n => Math.Abs(bench.OutputMotion(n * 1e-3).Epsilon));

        var summary = Trial.Of(rows, Trial.SetupOf(bench)).Summary;

        Assert.Equal(6, summary.EquivalentAngleDeg!.Value, 0.03);
        Assert.InRange(Math.Abs(summary.HighestEpsilon!.Value - truth), 0.1 * truth, summary.HighestEpsilonUncertainty!.Value);
        Assert.Equal(0.05 * summary.HighestEpsilonUncertainty.Value, summary.HighestTorqueUncertaintyNm!.Value, 0.01);
    }
}
