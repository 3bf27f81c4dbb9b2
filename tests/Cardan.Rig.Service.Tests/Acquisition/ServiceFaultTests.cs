using Cardan.Core.Comparison;
using Cardan.Rig.Service.Runs;
using Cardan.Rig.Service.Tests.Runs;

namespace Cardan.Rig.Service.Tests.Acquisition;

/// <summary>The whole program on two pseudo-terminals.</summary>
public sealed class ServiceFaultTests : IDisposable
{
    private static readonly TrueBench Truth = new(870, new TrueJoint(18)) { Seconds = 30 };

    private readonly Scratch _scratch = new();
    private readonly Boards _boards;
    private readonly RunStore _store;
    private readonly string _config;

    public ServiceFaultTests()
    {
        _boards = new(Truth, _scratch);
        (_store, _config) = (new(_boards.Configuration.Storage.Directory), _boards.WriteConfiguration());
    }

    public void Dispose()
    {
        _boards.Dispose();
        _scratch.Dispose();
    }

    [Fact]
    public void TwoPortsWithClocks2500PpmApartGiveTheAngleWithEverySampleStored()
    {
        using var service = Start();
        _boards.Ports[0].Send([0xFF, 0x00, .. "encoder board ready\r\n"u8]);

        _boards.Play(5);

        using var run = End(service);
        Assert.Equal(_boards.Sent.Select(rows => rows.Readings()), run.Rows().Select(rows => rows.Readings()));
        Assert.Equal(
            (RunState.Complete, Verdict.Agrees, TimingBasis.DeviceClocks),
            (run.Info.State, run.Info.Verdict, run.Summary!.Timing.Basis));
        Assert.Equal(18, run.Info.EquivalentAngleDeg!.Value, 0.01);
    }

    [Fact]
    public void AKilledRunOpensAsInterruptedAndTheNextStartCompletesItsResults()
    {
        using (var killed = Start())
        {
            _boards.PlayUntil("a second of samples", () => _store.List()[0].Samples > 4000);
            killed.Kill();
        }

        using var run = _store.Open("latest");
        var stored = run.Rows();
        Assert.Equal((RunState.Interrupted, false), (run.Info.State, run.ResultsComplete));
        Assert.All([0, 1], n => Assert.Equal(_boards.Sent[n].Take(stored[n].Length).Readings(), stored[n].Readings()));
        Assert.Empty(run.Damage);

        using var service = ServiceProcess.Start(_scratch.Folder, _config);
        service.WaitFor("the recovery", () => service.Log.Contains("derived from its samples", StringComparison.Ordinal));

        using var recovered = _store.Open(run.Info.Id);
        Assert.Equal(RunState.Interrupted, recovered.Info.State);
        Assert.InRange(recovered.Info.Revolutions, 10, int.MaxValue);
        Assert.Equal(run.Replay(cancel: TestContext.Current.CancellationToken).Summarize().Revolutions, recovered.Revolutions().Count());
    }

    [Fact]
    public void AWriteThatFailsIsReportedAndRecordingGoesOnInANewFile()
    {
        // Past 400 blocks of 512 bytes, the system refuses to make any of its files longer.
        using var service = Start("trap '' XFSZ; ulimit -f 400;", ("DOTNET_EnableWriteXorExecute", "0"));

        _boards.PlayUntil("the error", () => service.Log.Contains("cannot be written", StringComparison.Ordinal));

        End(service).Dispose();
        var runs = _store.List().Reverse().ToArray();
        Assert.Equal(RunState.Interrupted, runs[0].State);
        Assert.Equal(_boards.Sent[0].Readings(), runs.SelectMany(info =>
        {
            using var run = _store.Open(info.Id);
            return run.Rows()[0].Readings();
        }));
        using var database = RunDatabase.OpenToWrite(_store.PathOf(runs[0].Id));
        Assert.Equal(["ok"], database.Query("PRAGMA integrity_check", row => row.GetString(0)));
    }

    [Fact]
    public void AStepOfTheSystemClockDoesNotBendTheTimeBase()
    {
        var library = Directory.GetDirectories("/usr/lib")
            .Select(folder => $"{folder}/faketime/libfaketimeMT.so.1")
            .FirstOrDefault(File.Exists);
        Prerequisite.Need(library is not null, "libfaketime");
        using var service = Start(
            "",
            ("LD_PRELOAD", library!),
            ("FAKETIME_TIMESTAMP_FILE", _scratch.Write("offset", "+0")),
            ("FAKETIME_CACHE_DURATION", "1"),
            ("FAKETIME_DONT_FAKE_MONOTONIC", "1"),
            ("FAKETIME_FORCE_MONOTONIC_FIX", "0"),
            ("NO_FAKE_STAT", "1"));
        _boards.Play(0.5);

        File.Move(_scratch.Write("next", "-3600"), _scratch.PathOf("offset"), overwrite: true);
        _boards.PlayUntil("the step", () => service.Log.Contains("clock stepped by -3600", StringComparison.Ordinal));
        _boards.Play(0.5);

        using var run = End(service);
        var (stored, sent) = (run.Rows()[1], _boards.Sent[1]);
        Assert.Equal(stored.Select(row => row.Arrival).Order(), stored.Select(row => row.Arrival));
        Assert.Equal((sent[^1].Arrival - sent[0].Arrival) * 1e-9, (stored[^1].Arrival - stored[0].Arrival) * 1e-9, 10.0);
        Assert.Equal(new(0, 0, 0, 0, 0, 0), run.Summary!.Quality);
        Assert.Contains(run.Events(), benchEvent => benchEvent.Kind == EventKind.Clock);
    }

    [Fact]
    public void ASecondServiceIsRefusedTheFolderAndTheAddress()
    {
        using var service = Start();
        var elsewhere = Directory.CreateDirectory(_scratch.PathOf("elsewhere")).FullName;

        CardanProgram.Run(_scratch.Folder, "run", "--config", _config, "--urls", "http://127.0.0.1:0")
            .AssertRefused("Another cardan", _store.Directory);
        CardanProgram.Run(elsewhere, "run", "--urls", service.Url).AssertRefused(service.Url, "in use");

        _boards.Play(0.1);
        using var run = End(service);
        Assert.Equal(_boards.Sent[0].Readings(), run.Rows()[0].Readings());
        Assert.Single(Directory.GetFiles(_scratch.Folder, "*.cardan", SearchOption.AllDirectories));
    }

    private ServiceProcess Start(string shellLines = "", params (string Name, string Value)[] environment)
    {
        var start = CardanProgram.StartInfo(_scratch.Folder, "run", "--config", _config).Through($"{shellLines} exec \"$@\"");
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        var service = ServiceProcess.Start(start);
        service.WaitConnected();
        return service;
    }

    private RunReader End(ServiceProcess service)
    {
        service.WaitFor(
            "the last lines",
            () => service.Status().GetProperty("devices")
                .EnumerateArray()
                .Sum(device => device.GetProperty("received").GetInt32()) == _boards.Sent.Sum(rows => rows.Count));
        service.Stop();
        return _store.Open("latest");
    }
}
