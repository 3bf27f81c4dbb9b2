using Cardan.Rig.Service.Runs;
using Cardan.Rig.Service.Tests.Runs;

namespace Cardan.Rig.Service.Tests.Acquisition;

/// <summary>The output's board fails while the input's goes on.</summary>
public sealed class DeviceFaultTests : IDisposable
{
    private static readonly TrueBench Truth = new(300, new TrueJoint(18)) { RateHz = 500, Seconds = 60 };

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task ADeviceThatIsAbsentAtTheStartIsPickedUp()
    {
        using var boards = new Boards(Truth, _scratch);
        boards.Ports[1].Unplug();
        boards.OutputPrints = false;
        await using var bench = Start(boards);
        PlayUntil(boards, bench, EventKind.DeviceLost);

        Replug(boards, bench);

        await AssertRecordedAsync(boards, bench, EventKind.DeviceLost, EventKind.DeviceRestored);
    }

    [Fact]
    public async Task AnUnpluggedDeviceIsPickedUpAgain()
    {
        using var boards = new Boards(Truth, _scratch);
        await using var bench = StartPlaying(boards);
        boards.Ports[1].Unplug();
        boards.OutputPrints = false;
        PlayUntil(boards, bench, EventKind.DeviceLost);

        Replug(boards, bench);

        await AssertRecordedAsync(boards, bench, EventKind.DeviceLost, EventKind.DeviceRestored);
    }

    [Fact]
    public async Task ASilentDeviceIsPickedUpAgain()
    {
        using var boards = new Boards(Truth, _scratch, outputSilenceSeconds: 0.5);
        await using var bench = StartPlaying(boards);
        boards.OutputPrints = false;
        PlayUntil(boards, bench, EventKind.DeviceLost);

        boards.OutputPrints = true;
        boards.PlayUntil("the device", () => bench.Live.Status().Devices[1] is { Connected: true, Problem: null });

        await AssertRecordedAsync(boards, bench, EventKind.DeviceLost, EventKind.DeviceRestored);
    }

    [Fact]
    public async Task ADeviceThatRebootsIsFollowed()
    {
        using var boards = new Boards(Truth, _scratch);
        await using var bench = StartPlaying(boards);
        boards.OutputPrints = false;
        boards.Play(0.2);

        boards.RebootOutput();
        boards.OutputPrints = true;
        PlayUntil(boards, bench, "reboot");

        await AssertRecordedAsync(boards, bench, "reboot");
    }

    private static BenchUnderTest Start(Boards boards)
    {
        var bench = new BenchUnderTest(boards.Configuration, boards.Configuration.CreateDevices());
        Wait.Until("the ports", () => bench.Live.Status().Devices.All(device => device.Connected || device.Problem is not null));
        return bench;
    }

    private static BenchUnderTest StartPlaying(Boards boards)
    {
        var bench = Start(boards);
        boards.PlayUntil("samples", () => bench.Live.Status().Devices[1].Received > 250);
        return bench;
    }

    private static void PlayUntil(Boards boards, BenchUnderTest bench, string kind) =>
        boards.PlayUntil($"a {kind} event", () => bench.Live.Events().Any(benchEvent => benchEvent.Kind == kind));

    private static void Replug(Boards boards, BenchUnderTest bench)
    {
        boards.Ports[1].Plug();
        boards.PlayUntil("the port", () => bench.Live.Status().Devices[1].Connected);
        boards.OutputPrints = true;
    }

    // The input lost nothing, the output nothing since it came back, and the run has the events.
    private static async Task AssertRecordedAsync(Boards boards, BenchUnderTest bench, params string[] kinds)
    {
        boards.Sent[1].Clear();
        boards.Play(0.2);
        Wait.Until("the last lines", () =>
        {
            using var growing = bench.Store.Open("latest");
            return growing.Rows().Zip(boards.Sent).All(board => board.First.LastOrDefault().Tick == board.Second[^1].Tick);
        });

        using var run = await bench.EndAsync();
        var stored = run.Rows();
        Assert.Equal(boards.Sent[0].Readings(), stored[0].Readings());
        Assert.Equal(boards.Sent[1].Readings(), stored[1][^boards.Sent[1].Count..].Readings());
        Assert.Equal(kinds, run.Events().Select(benchEvent => benchEvent.Kind).Intersect(kinds));
    }
}
