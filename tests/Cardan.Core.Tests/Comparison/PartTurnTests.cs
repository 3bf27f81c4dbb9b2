using Cardan.Core.Comparison;

namespace Cardan.Core.Tests.Comparison;

/// <summary>Motion that whole revolutions do not describe: a jam, a reversal, a rocking shaft and a turn by hand.</summary>
public class PartTurnTests
{
    private static readonly TrueBench Bench = new(0, new TrueJoint(20)) { Seconds = 4 };

    [Theory]
    [InlineData(0)]
    [InlineData(-1)]
    public void AJamOrAReversalCountsAsTheHighestEpsilonAndRaisesTheAlarm(double endShare)
    {
        // From 600 rpm, along half a cosine in 50 ms.
        const double Omega = 20 * Math.PI;
        const double Lasts = 0.05;
        double Input(double t)
        {
            var into = Math.Clamp(t - 2, 0, Lasts);
            var lost = (into - Lasts / Math.PI * Math.Sin(Math.PI * into / Lasts)) / 2 + Math.Max(0, t - 2 - Lasts);
            return Omega * (t - (1 - endShare) * lost);
        }

        var bench = Bench with { Joints = [new(5)] };
        double Output(double t) => VectorDriveline.OutputAngle(Input(t), bench.Joints);
        var truth =
            Enumerable.Range(0, 500).Select(n => 2 + n * 1e-4).Max(t => -(Output(t + 1e-4) - 2 * Output(t) + Output(t - 1e-4)) / 1e-8);

        var trial = Trial.Of(Trial.RowsOf(bench, Input), Trial.SetupOf(bench));

        var summary = trial.Summary;
        Assert.Equal(truth, summary.HighestEpsilon!.Value, 0.08 * truth);
        Assert.Equal(trial[MotionColumn.EpsilonOut].Max(Math.Abs), summary.HighestEpsilon.Value, 0.005 * truth);
        Assert.Equal(trial[MotionColumn.ShaftTorque].Max(Math.Abs), summary.HighestTorqueNm!.Value, 0.005 * 0.05 * truth);
        Assert.Equal(2, Assert.Single(trial.Events, one => one.Kind == "alarm").Time, 0.3);
    }

    [Fact]
    public void ARockingShaftGivesItsAngleItsEpsilonAndAnAlarm()
    {
        var trial = Trial.Of(Trial.RowsOf(Bench, t => 1.3 * Math.Sin(Math.Tau * 3 * t)), Trial.SetupOf(Bench));

        Assert.Equal((0, Verdict.Agrees), (trial.Summary.Revolutions, trial.Summary.Verdict));
        Assert.Equal(20, trial.AngleDeg, 0.05);
        Assert.Equal(1.3 * Math.Pow(Math.Tau * 3, 2), trial.Summary.HighestEpsilon!.Value, 40.0);
        Assert.InRange(trial.Summary.AlarmsRaised, 1, 24);
    }

    [Fact]
    public void MostOfOneTurnByHandGivesTheAngle()
    {
        var trial =
            Trial.Of(Trial.RowsOf(Bench, t => 2.8 * (1 - Math.Cos(Math.PI * t / 4)) + 0.02 * Math.Sin(9 * t)), Trial.SetupOf(Bench));

        Assert.Equal(20, trial.AngleDeg, 0.03);
        Assert.Equal(VectorDriveline.OrderAmplitude(2, Bench.Joints), trial.Summary.Orders[1].MeasuredRad, 1e-4);
    }

    [Fact]
    public void AnArcThatIsTooShortIsSaidToBe()
    {
        var trial = Trial.Of(Trial.RowsOf(Bench, t => 0.03 * Math.Sin(Math.Tau * t)), Trial.SetupOf(Bench));

        Assert.Equal((Verdict.Inconclusive, null), (trial.Summary.Verdict, trial.Summary.EquivalentAngleDeg));
        Assert.Contains("arc", trial.Codes);
    }
}
