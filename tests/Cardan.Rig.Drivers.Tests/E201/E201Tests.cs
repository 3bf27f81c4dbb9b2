using System.Text;
using Cardan.Core.Sampling;
using Cardan.Rig.Drivers.Tests.Serial;

namespace Cardan.Rig.Drivers.Tests.E201;

public sealed class E201Tests : PortTest
{
    private DeviceSettings Settings => new() { Port = Port.Path, Protocol = Protocol.E201, Columns = ["input"], SilenceSeconds = 0.5 };

    [Fact]
    public void CountsComeWithTheDevicesTimeThroughSplitCorruptAndMissingReplies()
    {
        var asked = 0;
        using var box = Box("E201-9Q V1.19\r", () =>
        {
            var (count, time) = (-1000 * ++asked, 4_294_000_000 + asked);
            switch (asked % 20)
            {
                case 3: Responder.Trickle(Port, Encoding.ASCII.GetBytes($"{count}:0:0:{time}\r")); break;
                case 6: Port.Send($"{count}:0:{time}\r"); break;
                case 9: Port.Send($"{count}:0:0:42#4\r"); break;
                case 12: Port.Send($"{count}:0:0:4294"); break;
                case 16: break;
                default: Port.Send($" {count}: 12: 1: {time}\r"); break;
            }
        });
        using var device = new RunningDevice(Settings);

        var rows = device.WaitForRows(30);

        Assert.All(rows, row => Assert.Equal((4_294_000_000 - (long)row.Value / 1000) * 1000, row.Tick));
        Assert.True(device.Health.Rejected >= 4);
        Assert.Equal((ClockKind.Device, 4_294_967_296_000), (device.Sources[0].Clock, device.Sources[0].ClockWrapNs));
    }

    [Fact]
    public void AnotherDeviceIsNotRead()
    {
        using var box = Box("GPS receiver\r", () => Port.Send("1:2:3:4\r"));
        using var device = new RunningDevice(Settings);

        device.WaitForProblem("is not an E201");
        Assert.Empty(device.Rows());
    }

    private Responder Box(string version, Action position) => new(Port, _ => true, request =>
    {
        Assert.Contains((char)request[0], "v!");
        (request[0] == 'v' ? () => Port.Send(version) : position)();
    });
}
