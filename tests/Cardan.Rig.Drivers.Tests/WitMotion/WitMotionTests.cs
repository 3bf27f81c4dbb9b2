using Cardan.Rig.Drivers.Tests.Serial;
using Cardan.Rig.Drivers.WitMotion;

namespace Cardan.Rig.Drivers.Tests.WitMotion;

public sealed class WitMotionTests : PortTest
{
    private DeviceSettings Settings =>
        new() { Port = Port.Path, Protocol = Protocol.Witmotion, Columns = ["angle1_deg"], SilenceSeconds = 0 };

    [Theory]
    [InlineData("Roll", 0, false, 7.498)]
    [InlineData("Pitch", 0, false, -22.5)]
    [InlineData("Pitch", -2.5, true, 20)]
    [InlineData("Pitch", 170, false, 167.5)]
    [InlineData("Yaw", 3, false, -3)]
    public void TheAngleFollowsTheAxisAndTheOffset(string axis, double offsetDeg, bool reverse, double expected)
    {
        using var device = new RunningDevice(Settings with { Axis = Enum.Parse<Axis>(axis), OffsetDeg = offsetDeg, Reverse = reverse })
            .WaitConnected();

        Port.Send(Convert.FromHexString("5553550500F000000000F2"));

        Assert.Equal(expected, device.Scaled(device.WaitForRows(1)[0]), 0.0005);
    }

    [Fact]
    public void SplitCorruptAndCutFramesCostOnlyThemselves()
    {
        using var device = new RunningDevice(Settings).WaitConnected();
        static byte[] Angle(short roll) => Frames.WitMotion(0x53, roll, 0x5355, 0, 0);

        Port.Send(
            [.. Angle(1)[3..], .. Angle(2), .. Frames.WitMotion(0x51, 9, 9, 9, 9), .. Angle(3)[..^1], 0x77, .. Angle(4), .. Angle(5)[..6]]);
        Responder.Trickle(Port, [.. Angle(6), .. Angle(-7)]);

        Assert.Equal([2, 4, 6, -7], device.WaitForRows(4).Select(row => row.Value));
        Assert.Equal(2, device.Health.Rejected);
    }

    [Fact]
    public void ASensorThatSendsNoAnglesIsToldFromOneThatSendsNothing()
    {
        using var device = new RunningDevice(Settings with { SilenceSeconds = 0.2 });
        device.WaitForProblem("Nothing arrives");

        Port.Send([.. Enumerable.Repeat(Frames.WitMotion(0x51, 1, 2, 3, 4), 40).SelectMany(frame => frame)]);

        device.WaitForProblem("sends no angles");
    }
}
