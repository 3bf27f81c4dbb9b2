using Cardan.Rig.Service.Plans;

namespace Cardan.Rig.Service.Tests.Plans;

public sealed class SpeedWatchTests
{
    [Theory]
    [InlineData(612, 0, 1.8)]
    [InlineData(-590, 0, 1.8)]
    [InlineData(640, 0, null)]
    [InlineData(0, 0, null)]
    [InlineData(500, 10, null)]
    public void OnlyASpeedThatRestsNearItsTargetIsSteady(double startRpm, double rpmPerSecond, double? steadyAt)
    {
        var watch = new SpeedWatch(600, 0.05);
        var times = Enumerable.Range(0, 100).Select(n => (double?)(n / 5.0));

        Assert.Equal(steadyAt, times.FirstOrDefault(t => watch.IsSteady(startRpm + rpmPerSecond * t + Math.Sin(9 * t!.Value))));
    }
}
