using System.Diagnostics;
using System.Text;
using System.Text.Json;
using Cardan.Rig.Service.Configuration;

namespace Cardan.Rig.Service.Tests.Commands;

public sealed class ProbeCommandTests : IDisposable
{
    // The kernel's code for 57600 baud, among a terminal's control flags.
    private const uint SpeedBits = 0x100F, Baud57600 = 0x1001;

    private readonly Scratch _scratch = new();
    private readonly PseudoTerminal _port;
    private volatile bool _stopped;
    private Task _device = Task.CompletedTask;

    public ProbeCommandTests() => _port = new(_scratch.PathOf("port"));

    public void Dispose()
    {
        _stopped = true;
        _port.Unplug();
        _device.GetAwaiter().GetResult();
        _scratch.Dispose();
    }

    [Theory]
    [InlineData("{0},{2},{3}", "time_us input output")]
    [InlineData("{2}\t{1}\t{3}\t7", "input time_ms output skip")]
    [InlineData("out:{3} in:{2}", "output input")]
    [InlineData("{1};{2}.25", "time_ms input_deg")]
    public void ColumnsAreToldFromLabelsAndFromThePaceOfTheNumbers(string format, string columns)
    {
        Play(n => Encoding.ASCII.GetBytes(string.Format(null, format, 4000 * n, 4 * n, 37 * n, 100 - 37 * n) + "\r\n"));

        var probe = Probe("--seconds", "1");

        Assert.Equal(
            columns.Split(' '),
            probe.GetProperty("device").GetProperty("Columns").EnumerateArray().Select(name => name.GetString()));
        Assert.Equal(0, probe.GetProperty("rejected").GetInt32(), tolerance: 1.0);
        Assert.Empty(_port.Receive(TimeSpan.Zero));
    }

    [Fact]
    public void ThePrintedConfigurationRecordsTheDeviceAndBadLinesAreShown()
    {
        Play(n => Encoding.ASCII.GetBytes(n % 50 == 7 ? "battery low\n" : $"{4000 * n + n % 2 * 100},{200 * n},{200 * n}\n"));

        var probe = Probe("--seconds", "1");

        Assert.Equal("battery low", probe.GetProperty("rejectedLines")[0].GetString());
        Assert.InRange(probe.GetProperty("jitterUs").GetDouble(), 100, 1000);
        using var service = ServiceProcess.Start(
            _scratch.Folder,
            _scratch.Write("rig.json", probe.GetProperty("configuration").GetString()!));
        service.WaitFor("rows", () => service.Status().GetProperty("devices")[0].GetProperty("received").GetInt32() > 100);
    }

    [Theory]
    [InlineData(0, "output stayed at 5")]
    [InlineData(-37, "opposite directions")]
    public void AShaftThatStandsOrCountsBackwardsIsPointedOut(int step, string words)
    {
        Play(n => Encoding.ASCII.GetBytes($"{4000 * n},{37 * n},{5 + step * n}\n"));

        Assert.Contains(words, Probe("--seconds", "0.5").GetProperty("warnings").GetRawText(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(37, -37, false, true)]
    [InlineData(-37, 37, true, false)]
    [InlineData(-37, -37, false, false)]
    public void TheSavedConfigurationReversesTheShaftThatCountsAgainstTheOther(int input, int output, bool first, bool second)
    {
        Play(n => Encoding.ASCII.GetBytes($"{4000 * n},{input * n},{output * n}\n"));

        Probe("--seconds", "0.5", "--out", "cardan.json");

        var saved = ConfigurationFile.Load(_scratch.PathOf("cardan.json"));
        Assert.Equal((first, second, _port.Path), (saved.Channels.Input.Reverse, saved.Channels.Output.Reverse, saved.Devices[0].Port));
        CardanProgram.Run(_scratch.Folder, "probe", _port.Path, "--out", "cardan.json").AssertRefused("exists already", "--force");
    }

    [Fact]
    public void InitWritesTheBaudRateOfOurSketch()
    {
        var sketch = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "cardan_encoders.ino"));

        CardanProgram.Run(_scratch.Folder, "init", "--port", "COM3");

        var baud = ConfigurationFile.Load(_scratch.PathOf("cardan.json")).Devices[0].Baud;
        Assert.Contains($" BAUD = {baud};", sketch, StringComparison.Ordinal);
    }

    [Fact]
    public void AWrongBaudRateIsNamedAndTheRightOneIsFound()
    {
        Play(n => Encoding.ASCII.GetBytes($"{4000 * n},{37 * n},{37 * n}\r\n") is var line && (_port.ControlFlags & SpeedBits) == Baud57600
            ? line
            : Frames.AtWrongBaud([.. Enumerable.Repeat(line, 8).SelectMany(bytes => bytes)], 57600, 115200));

        CardanProgram.Run(_scratch.Folder, "probe", _port.Path, "--baud", "115200").AssertFailed("unreadable at 115200 baud", "--baud");
        Assert.Equal(57600, Probe("--seconds", "0.5").GetProperty("device").GetProperty("Baud").GetInt32());
    }

    [Fact]
    public void AnInclinometersStreamIsRecognised()
    {
        Play(_ => Frames.WitMotion(0x53, 0x0555, 0, 0, 0));

        var probe = Probe("--seconds", "0.2");

        Assert.Equal("witmotion", probe.GetProperty("device").GetProperty("Protocol").GetString());
        Assert.Equal(7.498, probe.GetProperty("channels")[0].GetProperty("highest").GetDouble(), 0.001);
    }

    [Fact]
    public void APolledSensorIsAskedAtItsAddress()
    {
        using var encoder = new Responder(_port, _ => true, request => _port.Send(request[0] == 0x58 ? Frames.Amt21(8619) : []));

        Assert.Equal(8619, Probe("--protocol", "amt21", "--address", "0x58").GetProperty("channels")[0].GetProperty("lowest").GetInt32());
        CardanProgram.Run(_scratch.Folder, "probe", _port.Path, "--protocol", "amt21").AssertFailed("does not answer", "address");
    }

    [Fact]
    public void AMissingABusyAForbiddenAndASilentPortEachGetTheirRemedy()
    {
        CardanProgram.Run(_scratch.Folder, "probe", _scratch.PathOf("none")).AssertFailed("does not exist", "cardan ports");
        CardanProgram.Run(_scratch.Folder, "probe", _port.Path).AssertFailed("Nothing arrives", "--protocol");
        using (new FileStream(_port.Path, FileMode.Open, FileAccess.Read, FileShare.None))
        {
            CardanProgram.Run(_scratch.Folder, "probe", _port.Path).AssertFailed("in use", "Close");
        }

        // Root opens anything until it gives up the capability to.
        var limit = Environment.IsPrivilegedProcess ? "setpriv --bounding-set=-dac_override,-dac_read_search" : "";
        var probe = CardanProgram.StartInfo(_scratch.Folder, "probe", _port.Path).Through($"chmod 0 port; exec {limit} \"$@\"");
        CardanProgram.Run(probe).AssertFailed("No permission", "dialout");
    }

    private JsonElement Probe(params string[] options) => CardanProgram.Json(_scratch.Folder, ["probe", _port.Path, .. options]);

    // One row each 4 ms by the clock. As on a real port, what nobody has the port open for is lost.
    private void Play(Func<long, byte[]> row) => _device = Task.Factory.StartNew(
        () =>
        {
            for (var (clock, n) = (Stopwatch.StartNew(), 0L); !_stopped; Thread.Sleep(1))
            {
                for (; 4 * n <= clock.ElapsedMilliseconds; n++)
                {
                    _port.SendIfOpen(() => row(n));
                }
            }
        },
        TaskCreationOptions.LongRunning);
}
