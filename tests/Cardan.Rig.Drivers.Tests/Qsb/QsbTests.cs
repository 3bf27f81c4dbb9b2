using System.Collections.Concurrent;
using System.Text;
using Cardan.Rig.Drivers.Tests.Serial;

namespace Cardan.Rig.Drivers.Tests.Qsb;

public sealed class QsbTests : PortTest
{
    private static readonly string[] StartUp = ["W161", "W15F", "R14", "W0000", "W0303", "W04000", "W0B0", "W0C1", "W0D1", "S0E"];

    private readonly ConcurrentQueue<string> _commands = new();

    private DeviceSettings Settings =>
        new() { Port = Port.Path, Protocol = Protocol.Qsb, Columns = ["input"], SilenceSeconds = 0, ReplyTimeoutMs = 1000 };

    [Fact]
    public void ItIsSetUpAsTheCommandListSaysAndItsStreamIsReadHoweverDamaged()
    {
        using var qsb = Qsb();
        using var device = new RunningDevice(Settings).WaitConnected();

        Responder.Trickle(Port, "s 0E FFFFFF9C 00000200 !\r\n"u8.ToArray());
        Port.Send("s 0E FFFFFF9 00000201 !\r\ns 0E 0000G001 00000202 !\r\ns 0E 000000\r\ns 0E 00000001 !\r\ns 05 00000009 00000203 !\r\n");
        Port.Send("s0E7FFFFFFFFFFFFFFF!");

        Assert.Equal(
            [(0, 0), (1_000_000_000, -100), (4_294_967_295L * 1_953_125, int.MaxValue)],
            device.WaitForRows(3).Select(row => (row.Tick, row.Value)));
        Assert.Equal(3, device.Health.Rejected);
        Assert.Equal(StartUp, _commands);
        Assert.Equal(8_388_608_000_000_000, device.Sources[0].ClockWrapNs);
    }

    [Theory]
    [InlineData("QSB-D  0E!\r\n", 0)]
    [InlineData("", 0.3)]
    public void AfterAResetItIsSetUpAgain(string banner, double silenceSeconds)
    {
        using var qsb = Qsb();
        using var device = new RunningDevice(Settings with { SilenceSeconds = silenceSeconds });
        device.WaitForRows(1);

        Port.Send(banner);

        device.WaitForRows(2);
        Assert.Equal([.. StartUp, .. StartUp], _commands.Take(20));
        Assert.Equal("restored", device.Events[1]);
    }

    [Theory]
    [InlineData("", "does not answer at 230400 baud")]
    [InlineData("w 03 0000", "unreadable at 230400 baud")]
    [InlineData("x 03 00000000 00000000 !\r\n", "refused the command W0303")]
    public void AFailedCommandIsExplainedAndTriedAgain(string reply, string words)
    {
        var faulty = true;
        using var qsb = Qsb(command => command == "W0303" && Volatile.Read(ref faulty) ? reply : null);
        using var device = new RunningDevice(Settings with { ReplyTimeoutMs = 200 });
        device.WaitForProblem(words);
        Assert.False(device.Health.Connected);

        Volatile.Write(ref faulty, false);

        Assert.Null(device.WaitConnected().Health.Problem);
    }

    [Fact]
    public void ALostReplyIsAskedForAgainWithoutAReset()
    {
        var asked = 0;
        using var qsb = Qsb(command => command == "W0303" && ++asked == 1 ? "" : null);
        using var device = new RunningDevice(Settings);

        device.WaitForRows(1);

        Assert.Equal([.. StartUp[..5], .. StartUp[4..]], _commands);
        Assert.Empty(device.Events);
    }

    private Responder Qsb(Func<string, string?>? fault = null) => new(Port, request => request[^1] == '\r', request =>
    {
        var command = Encoding.ASCII.GetString(request).TrimEnd();
        _commands.Enqueue(command);

        // A stream left running by an earlier program is still under way when the first command comes.
        Port.Send(command == "W161" ? "0123 !\r\ns 0E 00000777 00000124 !\r\n" : "");
        Port.Send(
            fault?.Invoke(command) ?? $"{char.ToLowerInvariant(command[0])} {command[1..3]} {command[3..].PadLeft(8, '0')} 00000000 !\r\n");
    });
}
