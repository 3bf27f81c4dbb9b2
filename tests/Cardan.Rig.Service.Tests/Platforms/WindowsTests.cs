using System.Diagnostics;
using System.Text;
using System.Text.Json;
using Cardan.Rig.Service.Runs;
using Cardan.Rig.Service.Tests.Runs;

namespace Cardan.Rig.Service.Tests.Platforms;

/// <summary>The win-x64 build under Wine, which shows nothing of real drivers, timers or unplugging.</summary>
public sealed class WindowsTests(Wine wine) : IClassFixture<Wine>, IDisposable
{
    private static readonly TrueBench Bench = new(700, new TrueJoint(14)) { Seconds = 3, RateHz = 1000 };

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact(Explicit = true)]
    public void ABoardAndAPolledSensorAreRecordedFromComPortsAndReported()
    {
        using PseudoTerminal board = new(wine.DeviceOf("COM12")), bus = new(wine.DeviceOf("COM13"));
        using var sensor = new Responder(
            bus, request => request.Count == 8, request => bus.Send(Frames.ModbusReply(request, 0, request[3] == 8 ? 2 : 1234)));
        _scratch.Write("cardan.json", """
            {
              "Driveline": { "Joints": [ { "AngleDeg": 14 } ] },
              "Channels": { "Input": { "CountsPerRev": 16384 }, "Output": { "CountsPerRev": 16384 } },
              "Devices": [
                { "Port": "\\\\.\\COM12", "SilenceSeconds": 0 },
                { "Port": "COM13", "Protocol": "modbus", "Preset": "dyn200", "Columns": ["torque_nm"], "SilenceSeconds": 100 },
              ],
            }
            """);
        string[] lines = [.. Bench.Lines()];
        using (var service = ServiceProcess.Start(wine.Cardan(_scratch.Folder, "run")))
        {
            long Received(int device) => service.Status().GetProperty("devices")[device].GetProperty("received").GetInt64();
            service.WaitConnected();
            service.WaitFor("the torque", () => Received(1) > 10);
            Play(board, lines);
            service.WaitFor("every row", () => Received(0) == lines.Length);
            service.Post("/api/runs/current/stop").EnsureSuccessStatusCode();
            service.Stop("INT");
        }

        Assert.Matches("(?s)lowest ω.*peak ε.*agrees", Run("analyze", "latest").Output);
        Run("report", "latest", "--out", "report.html");
        Assert.Contains("agrees", File.ReadAllText(_scratch.PathOf("report.html")), StringComparison.OrdinalIgnoreCase);

        // Linux opens the run that Windows stored.
        var summary = CardanProgram.Json(_scratch.Folder, "analyze", "latest");
        Assert.Equal(lines.Length, summary.GetProperty("samples").GetInt32());
        Assert.Equal(14, summary.GetProperty("equivalentAngleDeg").GetProperty("value").GetDouble(), 0.01);
        Assert.Equal(12.34, summary.GetProperty("typical").GetProperty("sensorTorqueMeanNm").GetDouble(), 1e-9);
    }

    [Fact(Explicit = true)]
    public void AnFtdiAdapterIsDescribedAndItsDelayPointedOut()
    {
        var ports = Run("ports");

        Assert.Matches("COM12 +FTDI USB Serial Port", ports.Output);
        Assert.Matches("COM12 holds bytes back for up to 16 ms.*Device Manager", ports.Error);
    }

    [Fact(Explicit = true)]
    public async Task ProbeGoesOnPastABaudRateThatIsRefused()
    {
        const uint SpeedBits = 0x100F, Speed57600 = 0x1001;
        using var board = new PseudoTerminal(wine.DeviceOf("COM12"));
        CardanProgram.Run(wine.Cardan(_scratch.Folder, "probe", "COM12", "--baud", "500000")).AssertFailed("cannot be set to 500000 baud");

        var probing = Task.Run(() => Run("probe", "COM12", "--seconds", "0.3", "--json"));
        for (var n = 0; !probing.IsCompleted; n++)
        {
            // Little noise, since a pseudo-terminal keeps what is sent between two openings, and a real port does not.
            var lines = string.Concat(Enumerable.Range(10 * n, 10).Select(row => $"{5000 * row},{37 * row},{37 * row}\n"));
            board.Offer((board.ControlFlags & SpeedBits) == Speed57600 ? Encoding.ASCII.GetBytes(lines) : [0xF8, 0x80]);
            await Task.Delay(20, TestContext.Current.CancellationToken);
        }

        Assert.Equal(57600, JsonElement.Parse((await probing).Output).GetProperty("device").GetProperty("Baud").GetInt32());
    }

    [Fact(Explicit = true)]
    public void ExportingOntoAFileThatIsOpenSaysSoAndLeavesIt()
    {
        new RunStore(_scratch.PathOf("data")).Record(Bench, StoredRuns.Configuration(Bench, 14));
        _scratch.Write("motion.csv", "earlier");
        var program = "Z:" + PlatformBuilds.PathOf("win-x64/cardan.exe").Replace('/', '\\');

        // The shell holds the file open as the program's input.
        _scratch.Write("export.cmd", $"@\"{program}\" export latest --out motion.csv <motion.csv\r\n");
        CardanProgram.Run(wine.StartInfo(_scratch.Folder, "cmd", "/c", "export.cmd")).AssertFailed("motion.csv is open in another program");

        Assert.Equal("earlier", File.ReadAllText(_scratch.PathOf("motion.csv")));
        Run("export", "latest", "--out", "motion.csv");
        Assert.StartsWith("time_s,", File.ReadAllText(_scratch.PathOf("motion.csv")), StringComparison.Ordinal);
    }

    /// <summary>At about their own pace, a row each millisecond.</summary>
    private static void Play(PseudoTerminal board, string[] lines)
    {
        var clock = Stopwatch.StartNew();
        foreach (var (n, line) in lines.Index())
        {
            Thread.Sleep((int)Math.Max(0, n - clock.ElapsedMilliseconds));
            board.Send($"\n{line}\n");
        }
    }

    private Outcome Run(params string[] arguments)
    {
        var outcome = CardanProgram.Run(wine.Cardan(_scratch.Folder, arguments));
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        return outcome;
    }
}
