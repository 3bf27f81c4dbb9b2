using Cardan.Core.Comparison;

namespace Cardan.Core.Tests.Comparison;

public class OrderTrackingTests
{
    private static readonly TrueBench Bench = new(0, new TrueJoint(12)) { RateHz = 1000, Seconds = 16 };

    [Fact]
    public void OneSpeedHasNone() => Assert.Null(Trial.Of(Bench with { Rpm = 700, Seconds = 4 }).Summary.OrderTracking);

    [Fact]
    public void AnOrderFollowsTheSpeedAndAVibrationKeepsItsFrequency()
    {
        var tracking = Track(Bench);

        var order2 = VectorDriveline.OrderAmplitude(2, Bench.Joints);
        Assert.All(tracking.Bands, band => Assert.Equal(order2, band.Orders[1].MeasuredRad, 0.05 * order2));
        Assert.All(tracking.Bands.Where(band => band.ByHz.Count > 0), band =>
        {
            Assert.Equal(2, Highest(band.ByOrder, 0) * tracking.CellOrders, 0.25);
            Assert.Equal(97, Highest(band.ByHz, (int)(70 / tracking.CellHz)) * tracking.CellHz, tracking.CellHz);
        });
    }

    [Fact]
    public void ARunUpIsToldFromACoastDown() => Assert.All([true, false], rising =>
    {
        double[] speeds = [.. Track(Bench).Bands.Where(band => band.Rising == rising).Select(band => band.SpeedRpm)];

        Assert.InRange(speeds.Min(), 290, 450);
        Assert.InRange(speeds.Max(), 1350, 1510);
        Assert.Equal(speeds.Order(), speeds);
    });

    [Fact]
    public void ItsSizeDoesNotGrowWithTheRun()
    {
        var (once, often) = (Track(Bench), Track(Bench with { Seconds = 96 }));

        Assert.InRange(often.Bands.Count, once.Bands.Count, 1.25 * once.Bands.Count);
        Assert.Equal(once.Bands.Max(band => band.ByHz.Count), often.Bands.Max(band => band.ByHz.Count));
    }

    private static int Highest(IReadOnlyList<float> cells, int from) => cells.Index().Skip(from).MaxBy(cell => cell.Item).Index;

    // From 300 rpm to 1,500 and back every 16 s, with the output ringing at 97 Hz.
    private static OrderTracking Track(TrueBench bench)
    {
        static double Input(double t) => Math.Tau * (15 * t - 10 * 8 / Math.PI * Math.Sin(Math.PI * t / 8));
        double Output(double t) => VectorDriveline.OutputAngle(Input(t), bench.Joints) + 0.001 * Math.Sin(Math.Tau * 97 * t);

        return Trial.Of(Trial.RowsOf(bench, Input, Output), Trial.SetupOf(bench), wantsMotion: false).Summary.OrderTracking!;
    }
}
