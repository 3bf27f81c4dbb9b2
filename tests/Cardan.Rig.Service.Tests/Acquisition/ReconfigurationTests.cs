using Cardan.Core;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Tests.Runs;

namespace Cardan.Rig.Service.Tests.Acquisition;

public sealed class ReconfigurationTests : IAsyncDisposable
{
    private readonly Scratch _scratch = new();
    private readonly Boards _boards;
    private readonly BenchUnderTest _bench;

    public ReconfigurationTests()
    {
        _boards = new(new(870, new TrueJoint(18)) { Seconds = 60, RateHz = 1000 }, _scratch);
        _bench = new(_boards.Configuration, _boards.Configuration.CreateDevices());
        WaitConnected();
    }

    private RigConfiguration Bent => _boards.Configuration with { Driveline = new() { Joints = [new() { AngleDeg = 25 }] } };

    public async ValueTask DisposeAsync()
    {
        await _bench.DisposeAsync();
        _boards.Dispose();
        _scratch.Dispose();
    }

    [Fact]
    public async Task ANewSetUpKeepsThePortsOpenAndLosesNoSample()
    {
        var devices = _bench.Live.Devices;
        _boards.Play(0.3);

        await _bench.Live.ApplyAsync(Bent);
        await _bench.Live.ApplyAsync(Bent with { Storage = Bent.Storage with { SplitMinutes = 60 } });
        _boards.Play(0.3);

        Wait.Until(
            "the last lines", () => _bench.Live.Status().Devices.Sum(device => device.Received) == _boards.Sent.Sum(rows => rows.Count));
        await _bench.Live.StopAsync();
        var runs = _bench.Store.List().Reverse().ToArray();
        Assert.Equal(devices, _bench.Live.Devices);
        Assert.Equal([18, 25], runs.Select(run => run.AnglesDeg[0]));
        Assert.Equal(_boards.Sent[1].Readings(), runs.SelectMany(info =>
        {
            using var run = _bench.Store.Open(info.Id);
            return run.Rows()[1].Readings();
        }));
    }

    [Fact]
    public async Task OnlyThePortThatChangedIsOpenedAgainAndNoRunIsStarted()
    {
        var devices = _bench.Live.Devices;
        await _bench.Live.StopRunAsync();

        await _bench.Live.ApplyAsync(Bent with { Devices = [Bent.Devices[1] with { Baud = 57600 }, Bent.Devices[0]] });

        WaitConnected();
        _boards.PlayUntil("results", () => _bench.Live.Status().Summary?.Revolutions > 5);
        Assert.Equal([false, true], _bench.Live.Devices.Select(devices.Contains));
        Assert.Equal(18, _bench.Live.Status().Summary!.EquivalentAngleDeg!.Value, 0.5);
        Assert.Equal(["output", "input"], _bench.Live.Readings().Select(reading => reading.Channel));
        Assert.Single(_bench.Store.List());
    }

    [Fact]
    public async Task ASetUpThatLacksAShaftChangesNothing()
    {
        await Assert.ThrowsAsync<BadInputException>(() => _bench.Live.ApplyAsync(Bent with { Devices = [Bent.Devices[0]] }));

        Assert.Equal(18, _bench.Live.NextDriveline.Joints[0].AngleDeg);
        Assert.Equal([true, true], _bench.Live.Status().Devices.Select(device => device.Connected));
    }

    [Fact]
    public async Task APortIsLetGoOfForAWhile()
    {
        await using (await _bench.Live.ClosePortsAsync(_boards.Ports[1].Path))
        {
            Assert.Equal([true, false], _bench.Live.Status().Devices.Select(device => device.Connected));
        }

        WaitConnected();
        _boards.PlayUntil("samples", () => _bench.Live.Status().Devices[1].Received > 0);
    }

    private void WaitConnected() => Wait.Until("the ports", () => _bench.Live.Status().Devices.All(device => device.Connected));
}
