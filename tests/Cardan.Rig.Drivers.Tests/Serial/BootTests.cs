using System.Text;
using Cardan.Rig.Drivers.Modbus;
using Cardan.Rig.Drivers.Probing;
using Cardan.Rig.Drivers.Serial;

namespace Cardan.Rig.Drivers.Tests.Serial;

/// <summary>Devices that are deaf and mute for a while each time their port is opened.</summary>
public sealed class BootTests : PortTest
{
    private const long BootTime = 1800 * Duration.Millisecond;

    [Theory]
    [InlineData("qsb")]
    [InlineData("e201")]
    [InlineData("amt21")]
    [InlineData("modbus")]
    [InlineData("witmotion")]
    public void ADeviceThatBootsIsReadAtTheFirstOpeningAndIsNoFault(string protocol)
    {
        using var board = Board(protocol);
        using var device = new RunningDevice(Settings(protocol));

        Assert.Equal(77, device.WaitForRows(1)[0].Value);
        Assert.Empty(device.Events);
    }

    [Fact]
    public void ProbeWaitsForADeviceToBoot()
    {
        using var board = Board("amt21");

        Assert.Equal(77, PortProbe.Run(Settings("amt21"), seconds: 0.2).Channels[0].Highest);
    }

    private DeviceSettings Settings(string protocol) => new()
    {
        Port = Port.Path,
        Protocol = Enum.Parse<Protocol>(protocol, ignoreCase: true),
        Preset = protocol == "modbus" ? Preset.Briter : null,
        Columns = [protocol == "witmotion" ? "angle1_deg" : "input"],
    };

    private BootingBoard Board(string protocol) => new(Port, request => (protocol, request) switch
    {
        ("qsb", [var type, var high, var low, .., (byte)'\r']) =>
            Encoding.ASCII.GetBytes($"{char.ToLowerInvariant((char)type)} {(char)high}{(char)low} 0000004D 00000000 !\r\n"),
        ("e201", [(byte)'v']) => [.. "E201-9Q V1.19\r"u8],
        ("e201", [(byte)'!']) => [.. "77:0:0:1000\r"u8],
        ("amt21", [_]) => Frames.Amt21(77),
        ("modbus", { Length: 8 }) => Frames.ModbusReply(request, 77),
        ("witmotion", _) => Frames.WitMotion(0x53, 77, 0, 0, 0),
        _ => [],
    });

    private sealed class BootingBoard : IDisposable
    {
        private readonly Task _running;
        private volatile bool _stopped;

        public BootingBoard(PseudoTerminal port, Func<byte[], byte[]> answer) => _running = Task.Factory.StartNew(
            () =>
            {
                var closed = HostClock.Now;
                while (!_stopped)
                {
                    var request = port.Receive(TimeSpan.FromMilliseconds(10));
                    closed = port.IsOpen ? closed : HostClock.Now;
                    port.Send(HostClock.Now - closed > BootTime ? answer(request) : []);
                }
            },
            TaskCreationOptions.LongRunning);

        public void Dispose()
        {
            _stopped = true;
            _running.GetAwaiter().GetResult();
        }
    }
}
