using Cardan.Core.Comparison;

namespace Cardan.Core.Tests.Comparison;

public class CalibrationTests
{
    private static readonly TrueBench Straight = new(300, new TrueJoint(0)) { EncoderErrorRad = (0.003, 0.0008), Seconds = 6 };
    private static readonly TrueBench Bent = Straight with { Rpm = 700, Joints = [new(5)], Seed = 3 };
    private static readonly Calibration Calibration = Trial.Of(Straight).Analysis.Calibrate();
    private static readonly BenchSetup Calibrated = Trial.SetupOf(Bent) with { Calibration = Calibration };

    [Fact]
    public void ItMeasuresEachOrderOfTheEncodersError()
    {
        Assert.Equal(0.003, Calibration.Orders[0].AmplitudeRad, 1e-5);
        Assert.Equal(0.0008, Calibration.Orders[1].AmplitudeRad, 1e-5);
        Assert.All(Calibration.Orders.Skip(2), order => Assert.InRange(order.AmplitudeRad, 0, 1e-5));
    }

    [Fact]
    public void ItRemovesTheErrorFromOrdersAndFromEpsilon()
    {
        var (raw, corrected) = (Trial.Of(Bent), Trial.Of(Bent, Calibrated));
        double Error(Trial trial) => trial.Error(MotionColumn.EpsilonOut, t => Bent.OutputMotion(t).Epsilon);

        Assert.True(Math.Abs(raw.AngleDeg - 5) > 0.3);
        Assert.Equal(5, corrected.AngleDeg, 0.015);
        Assert.Equal((true, Verdict.Agrees), (corrected.Summary.Calibrated, corrected.Summary.Verdict));
        Assert.InRange(corrected.Summary.Orders[0].MeasuredRad, 0, 2e-5);
        Assert.True(Error(corrected) < Error(raw) / 5);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(1, 1)]
    public void ItIsLeftOutWhereAnIncrementalEncoderLostItsZero(long input, long output)
    {
        var rows = Trial.RowsOf(Bent).Select(row => row with { Input = row.Input + 3000 * input, Output = row.Output + 3000 * output });
        var summary = Trial.Of(rows, Calibrated).Summary;

        Assert.False(summary.Calibrated);
        Assert.Equal(0.003, summary.Orders[0].MeasuredRad, 1e-4);
        Assert.Contains(summary.Warnings, warning => warning.Contains("calibration was left out") && warning.Contains("incremental"));
    }

    [Fact]
    public void ItIsLeftOutWhereAnAbsoluteEncoderWasMountedAnew()
    {
        var absolute = Calibrated with
        {
            Input = Calibrated.Input with { KeepsZero = true },
            Output = Calibrated.Output with { KeepsZero = true },
        };

        Assert.True(Trial.Of(Bent, absolute).Summary.Calibrated);
        Assert.Contains(Trial.Of(Bent with { OutputZero = 1 }, absolute).Summary.Warnings, warning => warning.Contains("have moved"));
    }

    [Fact]
    public void OnceCalibratedAYokesErrorIsBlamedOnTheYoke()
    {
        var bench = Bent with { Joints = [new(20, InputTrunnion: 89)] };
        var setup = Trial.SetupOf(bench, new TrueJoint(20)) with
        {
            Calibration = Calibration,
            Input = new(bench.Counts) { KeepsZero = true },
        };
        var summary = Trial.Of(bench, setup).Summary;

        Assert.Equal((Verdict.Disagrees, "trunnion"), (summary.Verdict, summary.Causes[0].Code));
    }

    [Theory]
    [InlineData(15, 0, 6, "must be straight")]
    [InlineData(6, 6, 6, "must be straight")]
    [InlineData(0, 0, 1, "8 whole revolutions")]
    public void ARunThatWouldGiveAFalseOneIsRefused(double angle, double claimed, double seconds, string words)
    {
        var bench = Straight with { Joints = [new(angle)], Seconds = seconds, EncoderErrorRad = (0.003, 0) };

        Assert.Contains(
            words,
            Assert.Throws<BadInputException>(Trial.Of(bench, Trial.SetupOf(bench, new TrueJoint(claimed))).Analysis.Calibrate).Message);
    }
}
