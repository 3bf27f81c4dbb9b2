using Cardan.Core.Comparison;
using Cardan.Core.Kinematics;
using Cardan.Core.Sampling;
using Cardan.Rig.Drivers.Modbus;
using Cardan.Rig.Drivers.Serial;
using Cardan.Rig.Drivers.Tests.Serial;

namespace Cardan.Rig.Drivers.Tests.Modbus;

public sealed class ModbusTests : PortTest
{
    private DeviceSettings Bus => new() { Port = Port.Path, Protocol = Protocol.Modbus, Baud = 115200, ReplyTimeoutMs = 40 };

    private DeviceSettings Briter => Bus with { Preset = Preset.Briter, Columns = ["input"] };

    [Fact]
    public void TheBriterManualsExchangeIsReproduced()
    {
        using var unit = Units(request =>
        {
            Assert.Equal("010300000001840A", Convert.ToHexString(request));
            Port.Send(Convert.FromHexString("0103020400BA84"));
        });
        using var device = new RunningDevice(Briter, countsPerRev: 4096);

        Assert.Equal(1024, device.WaitForRows(1)[0].Value);
        Assert.Equal(4096, device.Sources[0].Channels[0].Wrap);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void SplitCorruptLateForeignAndMissingRepliesNeverGiveAWrongValue(bool adapterEchoes)
    {
        var (asked, latched) = (0, new long[1 << 15]);
        using var units = Units(request =>
        {
            latched[++asked] = HostClock.Now;
            var reply = Frames.ModbusReply(request, 2 * asked + request[0] - 1);
            Port.Send(adapterEchoes ? request : []);
            switch (asked % 50)
            {
                case 6: Responder.Trickle(Port, reply); break;
                case 12: Port.Send([.. reply[..4], (byte)(reply[4] ^ 1), .. reply[5..]]); break;
                case 18: Port.Send(reply.AsSpan(..^1)); break;
                case 24: break;
                case 30: Port.Send(Frames.ModbusReply([(byte)(3 - request[0]), 3], 2 * asked + 2 - request[0])); break;
                case 36: Thread.Sleep(60); goto default;
                case 43: Thread.Sleep(110); goto default;
                default: Port.Send(reply); break;
            }
        });
        using var device = new RunningDevice(Bus with
        {
            Units =
            [
                new() { Preset = Preset.Briter, Columns = ["input"] },
                new() { Preset = Preset.Briter, Address = 2, Columns = ["output"] },
            ],
        });

        Assert.All([.. device.WaitForRows(30, source: 0), .. device.WaitForRows(30, source: 1)], row =>
        {
            Assert.Equal(row.Source, (int)row.Value % 2);
            Assert.InRange(latched[(int)row.Value / 2], row.Tick - Duration.Millisecond, row.Arrival);
        });
        Assert.True(device.Health.Rejected >= 4);
    }

    [Fact]
    public void StrayBytesAroundEachFrameDoNoHarm()
    {
        using var unit = Units(request => Port.Send([0x00, .. Frames.ModbusReply(request, 77), 0xFF]));
        using var device = new RunningDevice(Briter);

        Assert.All(device.WaitForRows(10), row => Assert.Equal(77, row.Value));
    }

    [Fact]
    public void TorqueFollowsTheDecimalsSetOnTheSensor()
    {
        var decimals = 2;
        using var sensor = Units(request =>
        {
            // Every value has 32 bits, high word first: torque, speed, power, filter, decimals.
            int[] registers = [0xFFFE, 0x1DC0, 0, 900, 0, 11, 0, 50, 0, Volatile.Read(ref decimals)];
            Port.Send(Frames.ModbusReply(request, registers[request[3]..][..request[5]]));
        });
        using var device = new RunningDevice(
            Bus with { Preset = Preset.Dyn200, Columns = ["torque_nm"], PollHz = 1000, SilenceSeconds = 0.5 });
        Assert.Equal(-1234.56, device.Scaled(device.WaitForRows(1)[0]), 1e-9);

        Volatile.Write(ref decimals, 3);
        device.Until("the new decimals", () => Math.Abs(device.Scaled(device.Rows()[^1]) + 123.456) < 1e-9);

        Volatile.Write(ref decimals, 9);
        device.WaitForProblem("reports 9 decimals");
    }

    [Theory]
    [InlineData(null)]
    [InlineData(24 * 4096L)]
    public void TheEndOfAMultiTurnEncodersRangeIsNoJump(long? wrap)
    {
        const int Counts = 4096, Range = 24 * Counts, Rows = 4000;
        var encoder = new ShaftEncoder(Counts) { Wrap = wrap };
        var setup = new BenchSetup(new(new Joint(0)), encoder, encoder);
        UnitSettings Unit(int address, string shaft) => new() { Preset = Preset.BriterMultiturn, Address = address, Columns = [shaft] };
        var sources = DeviceFactory.Create(Bus with { Units = [Unit(1, "input"), Unit(2, "output")] }, setup).Sources;
        var analysis = new BenchAnalysis(setup, sources);

        for (var first = 0; first < Rows; first += 100)
        {
            var block = new SampleBlock(1, 100);
            for (var row = first; !block.IsFull; row++)
            {
                block.Add(row * 4_000_000L, row * 4_000_000L, [Math.Floor(row * 81.93) % Range]);
            }

            analysis.Add(0, block);
            analysis.Add(1, block);
        }

        analysis.Complete();
        var summary = analysis.Summarize();
        Assert.Equal(0, summary.Quality.Jumps);
        Assert.Equal(81.93 * 250 * 60 / Counts, summary.MeanSpeedRpm, 0.1);
    }

    [Fact]
    public void AFloatThatIsNoNumberGivesNoRow()
    {
        using var unit = Units(request => Port.Send(Frames.ModbusReply(request, 0x7FC0, 0)));
        using var device = new RunningDevice(
            Bus with { Registers = [new() { Column = "torque_nm", Type = RegisterType.Float32 }], SilenceSeconds = 0.3 });

        device.WaitForProblem("gives no number for torque");
        Assert.Empty(device.Rows());
    }

    [Fact]
    public void RepliesAtAnotherBaudRateAreNamed()
    {
        using var unit = Units(request => Port.Send(Frames.AtWrongBaud(Frames.ModbusReply(request, 1234), 38400, 115200)));
        using var device = new RunningDevice(Briter with { SilenceSeconds = 0.3 });

        device.WaitForProblem("unreadable at 115200 baud");
    }

    private Responder Units(Action<byte[]> answer) => new(Port, request => request.Count == 8, answer);
}
