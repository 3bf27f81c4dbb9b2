using Cardan.Core.Sampling;
using Cardan.Rig.Drivers.Amt21;
using Cardan.Rig.Drivers.Serial;
using Cardan.Rig.Drivers.Tests.Serial;

namespace Cardan.Rig.Drivers.Tests.Amt21;

public sealed class Amt21Tests : PortTest
{
    private const byte First = 0x54, Second = 0x58;

    private DeviceSettings One => new() { Port = Port.Path, Protocol = Protocol.Amt21, Columns = ["output"], ReplyTimeoutMs = 30 };

    private DeviceSettings Two =>
        One with { Columns = null, Units = [new() { Columns = ["input"] }, new() { Address = Second, Columns = ["output"] }] };

    [Theory]
    [InlineData("E4F9", 16384, 14820)]
    [InlineData("AB61", 16384, 8619)]
    [InlineData("E4F9", 4096, 3705)]
    public void TheDatasheetsExamplesAreRead(string reply, long countsPerRev, double position)
    {
        using var encoder = Encoder(_ => Port.Send(Convert.FromHexString(reply)));
        using var device = new RunningDevice(One, countsPerRev);

        Assert.All(device.WaitForRows(3), row => Assert.Equal(position, row.Value));
        Assert.Equal((ClockKind.Polled, countsPerRev), (device.Sources[0].Clock, device.Sources[0].Channels[0].Wrap));
    }

    [Fact]
    public void ExactlyOneWordForEachPositionPassesTheCheck()
    {
        var unit = new Amt21Unit("port", One, _ => null);

        var passed = Enumerable.Range(0, 1 << 16).Where(word => unit.Check([(byte)word, (byte)(word >> 8)]) == Reply.Whole);

        Assert.Equal(Enumerable.Range(0, 1 << 14).Select(position => (int)BitConverter.ToUInt16(Frames.Amt21(position))).Order(), passed);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void SplitCorruptShortAndMissingRepliesNeverGiveAWrongValue(bool adapterEchoes)
    {
        // Each position's low byte is the address, which is the hardest case to tell from an echo.
        var asked = 0;
        using var encoder = Encoder(address =>
        {
            var reply = Frames.Amt21(address + (address == First ? 0x100 : 0x2300));
            Port.Send(adapterEchoes ? [address] : []);
            Responder.Trickle(
                Port,
                (++asked % 40) switch { 7 => [reply[0], (byte)(reply[1] ^ 4)], 18 => [reply[0]], 29 => [], _ => reply });
        });
        using var device = new RunningDevice(Two);

        Assert.All(device.WaitForRows(40, source: 0), row => Assert.Equal(0x154, row.Value));
        Assert.All(device.WaitForRows(40, source: 1), row => Assert.Equal(0x2358, row.Value));
        Assert.True(device.Health.Rejected >= 6);
    }

    [Theory]
    [InlineData(35)]
    [InlineData(50)]
    [InlineData(70)]
    [InlineData(100)]
    [InlineData(160)]
    public void LateRepliesAreTakenNeitherForAnotherUnitsNorForALaterInstant(int lateMs)
    {
        // Five late replies in a row leave a backlog of requests, which is then answered slowly at first and at once in the end.
        var (asked, latched) = (0, new long[1 << 13]);
        using var encoder = Encoder(address =>
        {
            var number = ++asked;
            latched[number] = HostClock.Now;
            Thread.Sleep(number is 10 or (>= 30 and < 35) ? lateMs : 0);
            Port.Send(Frames.Amt21(2 * number + (address == First ? 0 : 1)));
        });
        using var device = new RunningDevice(Two);
        device.WaitForRows(40, source: 0);
        device.WaitForRows(40, source: 1);

        Assert.All([.. device.Rows(0), .. device.Rows(1)], row =>
        {
            Assert.Equal(row.Source, (int)row.Value % 2);
            Assert.InRange(latched[(int)row.Value / 2], row.Tick - Duration.Millisecond, row.Arrival);
        });
    }

    [Fact]
    public void AStrayByteBeforeAReplyDoesNotShiftIt()
    {
        // The stray byte and the reply's first make a valid word.
        var (stray, reply) = Enumerable.Range(1, 255).Select(value => ((byte)value, Frames.Amt21(0x1261)))
            .First(pair => Frames.Amt21(pair.Item1 | (pair.Item2[0] & 0x3F) << 8)[1] == pair.Item2[0]);
        var asked = 0;
        using var encoder = Encoder(_ => Port.Send(++asked % 10 == 0 ? [stray, .. reply] : reply));
        using var device = new RunningDevice(One);

        Assert.All(device.WaitForRows(30), row => Assert.Equal(0x1261, row.Value));
    }

    [Fact]
    public void ADeadUnitIsNamedWhileTheOtherGoesOnAndIsPickedUpAgain()
    {
        var alive = false;
        using var encoder = Encoder(address => Port.Send(address == First || Volatile.Read(ref alive) ? Frames.Amt21(address) : []));
        using var device = new RunningDevice(Two with { SilenceSeconds = 0.5 });
        device.WaitForProblem("unit 0x58 does not answer");
        device.WaitForRows(device.Rows(0).Length + 50);
        Assert.Empty(device.Rows(1));

        Volatile.Write(ref alive, true);

        Assert.Equal(Second, device.WaitForRows(1, source: 1)[0].Value);
        device.Until("the end of the outage", () => device.Health.Problem is null && device.Events is [.., "restored"]);
    }

    [Fact]
    public void TheTickIsTheEndOfTheRequestHoweverLongTheReplyIsHeldUp()
    {
        var asked = new List<long>();
        using var encoder = Encoder(_ =>
        {
            asked.Add(HostClock.Now);
            Thread.Sleep(16);
            Port.Send(Frames.Amt21(asked.Count - 1));
        });
        using var device = new RunningDevice(One with { ReplyTimeoutMs = 200, Baud = 9600 });

        Assert.All(device.WaitForRows(5), row =>
        {
            Assert.InRange(
                row.Tick,
                asked[(int)row.Value - 1] + 16 * Duration.Millisecond,
                asked[(int)row.Value] + 1050 * Duration.Microsecond);
        });
    }

    [Fact]
    public void AnEncoderOnAJointGivesItsAngleAcrossTheZero()
    {
        using var encoder = Encoder(_ => Port.Send(Frames.Amt21(512)));
        using var device = new RunningDevice(One with { Columns = ["angle2_deg"], OffsetDeg = 350 });

        Assert.Equal(21.25, device.Scaled(device.WaitForRows(1)[0]), 1e-9);
    }

    private Responder Encoder(Action<byte> answer) => new(Port, _ => true, request => answer(request[0]));
}
