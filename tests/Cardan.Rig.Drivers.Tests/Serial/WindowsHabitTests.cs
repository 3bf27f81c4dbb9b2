using System.Text;
using Cardan.Rig.Drivers.Probing;
using Cardan.Rig.Drivers.Serial;

namespace Cardan.Rig.Drivers.Tests.Serial;

/// <summary>What Windows' drivers and users do differently, as far as Linux can show it. .ci/platforms runs the Windows build.</summary>
public sealed class WindowsHabitTests : PortTest
{
    [Theory]
    [InlineData(@"\\.\COM12", "COM12")]
    [InlineData(@"\.\com12", "COM12")]
    [InlineData("//./COM3:", "COM3")]
    [InlineData("/dev/com1", "/dev/com1")]
    public void APortMayBeWrittenWithTheDevicePrefix(string typed, string name) =>
        Assert.Equal(name, DeviceFactory.Line(new() { Port = typed }).Port);

    [Fact]
    public void ProbePassesOverTheBaudRatesThatADriverRefuses()
    {
        var lines = Encoding.ASCII.GetBytes(string.Concat(Enumerable.Range(1000, 230).Select(n => $"{n},{n}\n")));
        SerialLink Open(LineSettings line)
        {
            var link = line.Baud <= 115200 ? SerialLink.Open(line) : throw PortException.Unsupported(line);
            Port.Send(line.Baud == 57600 ? lines : Frames.AtWrongBaud(lines, 57600, line.Baud));
            return link;
        }

        Assert.Equal(57600, PortProbe.Run(new() { Port = Port.Path }, 0.3, Open).Device.Baud);
        var refusal = Assert.Throws<PortException>(() => PortProbe.Run(new() { Port = Port.Path, Baud = 500_000 }, 0.3, Open));
        Assert.Contains("cannot be set to 500000 baud", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void AShortWaitSleepsAndDoesNotSpin()
    {
        using var link = SerialLink.Open(new(Port.Path, 115200) { UsesTerminal = false });
        var buffer = new byte[16];
        link.Read(buffer, 0);
        var reads = 0;

        for (var end = HostClock.Now + 100 * Duration.Millisecond; HostClock.Now < end; reads++)
        {
            Assert.Equal(0, link.Read(buffer, Duration.Millisecond));
        }

        Assert.InRange(reads, 1, 101);
    }
}
