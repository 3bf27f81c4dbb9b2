using System.Text;
using Cardan.Rig.Drivers.Serial;
using Cardan.Rig.Drivers.Text;

namespace Cardan.Rig.Drivers.Tests.Serial;

public sealed class SerialDeviceTests : PortTest
{
    private DeviceSettings Settings => new() { Port = Port.Path, Columns = ["time_us", "input"], SilenceSeconds = 0 };

    // False takes the way that Windows and macOS take, through the stream of System.IO.Ports.
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void EveryLineSentOnceConnectedArrivesThroughAbsenceAndReplugging(bool usesTerminal)
    {
        Port.Unplug();
        var line = new LineSettings(Port.Path, 921600) { UsesTerminal = usesTerminal };
        using var device = new RunningDevice(new SerialDevice(line, "text", new TextProtocol(Port.Path, Settings), 0));
        device.WaitForProblem("does not exist");

        for (var round = 0; round < 3; round++)
        {
            Port.Plug();
            device.WaitConnected();
            Assert.Null(device.Health.Problem);
            Port.Send("7\r\n" + Lines(5000 * round, 5000));
            device.WaitForRows(5000 * (round + 1));
            Port.Unplug();
            device.WaitForProblem("does not exist");
            Assert.False(device.Health.Connected);
        }

        Assert.Equal(
            Enumerable.Range(0, 15000).Select(n => (1000 * (100_000_000L + 20 * n), (double)n)),
            device.Rows().Select(row => (row.Tick, row.Value)));
        Assert.Equal((15000, 3), (device.Health.Received, device.Health.Rejected));
        Assert.Equal([false, true, false, true, false, true, false], device.Events.Select(text => text == "restored"));
        Assert.Contains("disconnected", device.Events[2], StringComparison.Ordinal);
    }

    [Fact]
    public void SilenceIsOneOutageAndCostsNoLine()
    {
        using var device = new RunningDevice(Settings with { SilenceSeconds = 0.3 }).WaitConnected();
        Port.Send(Lines(0, 10));
        device.WaitForRows(10);
        device.WaitForProblem("SilenceSeconds");
        Port.Send(Lines(10, 10));

        Assert.Equal(Enumerable.Range(0, 20), device.WaitForRows(20).Select(row => (int)row.Value));
        Assert.StartsWith("Nothing arrives", device.Events[0], StringComparison.Ordinal);
        Assert.Equal("restored", device.Events[1]);
        Assert.Empty(Port.Receive(TimeSpan.Zero));
    }

    [Fact]
    public void APortThatFallsSilentWithoutHangingUpIsOpenedAgain()
    {
        using var device = new RunningDevice(Settings with { SilenceSeconds = 0.3 }).WaitConnected();
        File.Delete(Port.Path);
        using var successor = new PseudoTerminal(Port.Path);
        Port.Send(Lines(0, 10));
        successor.Send(Lines(10, 10));

        Assert.Equal(19, device.WaitForRows(20)[^1].Value);
    }

    [Fact]
    public void ADeviceThatMayBeSilentIsNeverLostForIt()
    {
        using var device = new RunningDevice(Settings).WaitConnected();
        Port.Send(Lines(0, 10));
        var last = device.WaitForRows(10)[^1].Arrival;
        device.Until("more than the default silence", () => HostClock.Now - last > 1700 * Duration.Millisecond);

        Assert.Equal((true, null), (device.Health.Connected, device.Health.Problem));
        Assert.Empty(device.Events);
    }

    [Fact]
    public void ARebootLosesOnlyTheLineItCut()
    {
        using var device = new RunningDevice(Settings).WaitConnected();
        Port.Send(Lines(0, 10) + "1000002");
        Port.Send([0xFF, 0x00, .. "board v2 ready\r\n4,0\r\n24,1\r\n44,2\r\n"u8]);

        Assert.Equal([4000, 24000, 44000], device.WaitForRows(13)[10..].Select(row => row.Tick));
    }

    [Fact]
    public void ABusyPortIsNamedAndTakenOverOnceFree()
    {
        var first = new RunningDevice(Settings).WaitConnected();
        var flags = Port.ControlFlags;
        using var second = new RunningDevice(Settings with { Baud = 9600 });
        second.WaitForProblem("in use by another program");
        Assert.Equal(flags, Port.ControlFlags);

        first.Dispose();

        Assert.Null(second.WaitConnected().Health.Problem);
    }

    [Fact]
    public void AFileIsNotTakenForAPort()
    {
        using var device = new RunningDevice(Settings with { Port = Scratch.Write("log.csv", Lines(0, 10)) });

        device.WaitForProblem("not a serial port");
    }

    [Theory]
    [InlineData(9600, 115200)]
    [InlineData(57600, 115200)]
    [InlineData(921600, 115200)]
    public void AWrongBaudRateIsNamed(int actual, int configured)
    {
        using var device = new RunningDevice(Settings with { Baud = configured, SilenceSeconds = 0.2 }).WaitConnected();
        Port.Send(Frames.AtWrongBaud(Encoding.ASCII.GetBytes(Lines(0, 400)), actual, configured));

        device.WaitForProblem($"unreadable at {configured} baud");
        Assert.Empty(device.Rows());
    }

    [Fact]
    public void LinesThatDoNotFitTheColumnsAreShownAndNotBlamedOnTheBaudRate()
    {
        using var device = new RunningDevice(Settings with { Columns = ["time_us", "input", "output"] }).WaitConnected();
        Port.Send(Lines(0, 100));

        device.WaitForProblem("lines such as '100001960,98', which do not fit the Columns time_us, input, output");
    }

    [Fact]
    public void ShutdownWaitsNeitherForUnsentBytesNorForAnEndlessStream()
    {
        using (var link = SerialLink.Open(new(Port.Path, 9600)))
        {
            var stalled = Assert.Throws<PortException>(() => Enumerable.Range(0, 1000).ToList().ForEach(_ => link.Write(new byte[1000])));
            Assert.Contains("takes no more data", stalled.Message, StringComparison.Ordinal);
        }

        var device = new RunningDevice(Settings).WaitConnected();
        var flood = new Thread(() => Port.Send(string.Concat(Enumerable.Repeat(Lines(0, 1000), 1000))));
        flood.Start();
        device.WaitForRows(100);

        device.Dispose();

        Assert.False(device.Health.Connected);
        Port.Unplug();
        flood.Join();
    }

    [Fact]
    public void ReadingAllocatesNothing()
    {
        using var link = SerialLink.Open(new(Port.Path, 921600));
        var (connection, protocol) = (new Connection(link, CancellationToken.None), new TextProtocol(Port.Path, Settings));
        var monitor = new DeviceMonitor(new NoSink(), 1);
        protocol.Start(connection, monitor);
        long Allocated(int round)
        {
            Port.Send(Lines(100 * round, 100));
            var before = GC.GetAllocatedBytesForCurrentThread();
            while (monitor.Received < 100 * (round + 1))
            {
                protocol.Advance(connection, monitor);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal(0, Enumerable.Range(0, 20).Select(Allocated).ToArray()[5..].Sum());
    }

    private static string Lines(int first, int count) =>
        string.Concat(Enumerable.Range(first, count).Select(n => $"{100_000_000 + 20 * n},{n}\r\n"));

    private sealed class NoSink : ISampleSink
    {
        public void Add(int source, long tick, long arrival, ReadOnlySpan<double> values)
        {
        }

        public void Flush()
        {
        }

        public void Lost(string reason) => Assert.Fail(reason);

        public void Restored()
        {
        }
    }
}
