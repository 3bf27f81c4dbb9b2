using Cardan.Core.Comparison;

namespace Cardan.Core.Tests.Comparison;

/// <summary>Causes that only a fit tells from each other.</summary>
public class CauseTests
{
    private static readonly TrueBench RunUp = new(300, new TrueJoint(15)) { EndRpm = 1500, Seconds = 6 };

    [Theory]
    [InlineData(1000)]
    [InlineData(-250)]
    public void ADelayIsFoundFromAChangeOfSpeedAndTakenOutOfTheAngle(double delayUs)
    {
        var trial = Trial.Of(Delayed(delayUs), Trial.SetupOf(RunUp));

        Assert.Contains("skew", trial.Codes);
        Assert.Equal(Math.Abs(delayUs), Math.Abs(trial.Summary.OutputDelayUs!.Value), 5.0);
        Assert.Equal(15, trial.AngleDeg, 0.02);
        Assert.DoesNotContain("slip", trial.Codes);
        Assert.Null(trial.Summary.Dynamics.ModeHz);
    }

    [Fact]
    public void AConfiguredDelayLeavesNothingToFind()
    {
        var setup = Trial.SetupOf(RunUp);

        var trial = Trial.Of(Delayed(1000), setup with { Output = setup.Output with { Delay = 1e-3 } });

        Assert.Equal((Verdict.Agrees, null), (trial.Summary.Verdict, trial.Summary.OutputDelayUs));
        Assert.Equal(15, trial.AngleDeg, 0.005);
        Assert.InRange(trial.Summary.Typical!.EpsilonResidualRms, 0, 0.02 * trial.Summary.Typical.Measured.EpsilonPeak);
    }

    [Theory]
    [InlineData(6)]
    [InlineData(15)]
    [InlineData(33)]
    public void LinesTypedForCountsAreNamedAtAnyAngle(double angle)
    {
        var bench = new TrueBench(437, new TrueJoint(angle)) { Counts = 2400 };

        var summary = Trial.Of(bench, Trial.SetupOf(bench) with { Input = new(600), Output = new(600) }).Summary;

        Assert.Equal("counts-per-rev", summary.Causes[0].Code);
        Assert.Contains("2400", summary.Causes[0].Text, StringComparison.Ordinal);
        Assert.DoesNotContain(summary.Causes, cause => cause.Code == "angle");
    }

    [Fact]
    public void AStatedHighestSpeedRulesOutAliasingOrDoesNot()
    {
        // At 200 Hz, an angle within a turn reads the same at 300 rpm as at 12,300.
        var bench = new TrueBench(300, new TrueJoint(15)) { RateHz = 200, Counts = 4096 };
        var encoder = new ShaftEncoder(4096) { Wrap = 4096 };
        string[] Codes(double highestRpm) => Trial.Of(
            Trial.RowsOf(bench).Select(row => row with { Input = row.Input % 4096, Output = row.Output % 4096 }),
            Trial.SetupOf(bench) with { Input = encoder, Output = encoder, HighestOmega = highestRpm * Math.PI / 30 }).Codes;

        Assert.DoesNotContain("aliasing", Codes(3000));
        Assert.Contains("aliasing", Codes(15_000));
    }

    private static List<Row> Delayed(double delayUs) => Trial.RowsOf(RunUp, RunUp.InputAngle, t => RunUp.OutputAngle(t - 1e-6 * delayUs));
}
