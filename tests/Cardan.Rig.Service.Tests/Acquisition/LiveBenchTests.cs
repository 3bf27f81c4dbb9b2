using Cardan.Core;
using Cardan.Core.Comparison;
using Cardan.Rig.Drivers;
using Cardan.Rig.Service.Acquisition;
using Cardan.Rig.Service.Runs;
using Cardan.Rig.Service.Tests.Runs;

namespace Cardan.Rig.Service.Tests.Acquisition;

public sealed class LiveBenchTests : IDisposable
{
    private const int Burst = 32;

    private static readonly TrueBench Truth = new(870, new TrueJoint(18)) { Seconds = 6 };
    private static readonly RawRow[][] Rows = RawRows.Of(Truth);
    private static readonly int Length = Rows[0].Length;

    private readonly Scratch _scratch = new();
    private readonly HandDevice[] _devices = [.. RawRows.Sources.Select(source => new HandDevice(source))];
    private long _origin;

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task LiveResultsEqualALaterAnalysisOfTheRun()
    {
        await using var bench = Start();
        for (var sent = 0; sent < Length; sent += 10 * Burst)
        {
            // In step with the analysis, so that it sees other blocks than the recorder stores.
            Send(sent, Math.Min(Length, sent + 10 * Burst));
            Wait.Until("the analysis", () => bench.Live.Status().Latency.Count > 2 * sent);
        }

        using var run = await bench.EndAsync();

        var replayed = new ResultCollector(new());
        var (live, later) = (run.Summary!, run.Replay(sink: replayed, cancel: TestContext.Current.CancellationToken).Summarize());
        Assert.Equal(18, live.EquivalentAngleDeg!.Value, 0.01);
        Assert.Equal((later.Samples, later.Revolutions, later.Verdict), (live.Samples, live.Revolutions, live.Verdict));
        Assert.Equal(later.EquivalentAngleDeg!.Value, live.EquivalentAngleDeg.Value, 1e-9);
        Assert.Equal(
            later.Orders.Select(order => order.MeasuredRad),
            live.Orders.Select(order => order.MeasuredRad),
            (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal(later.Typical!.Measured.EpsilonPeak, live.Typical!.Measured.EpsilonPeak, 1e-6);
        Assert.Equal(replayed.Take(null).Revolutions, run.Revolutions(), (exact, stored) =>
            exact.Number == stored.Number
            && Math.Abs(exact.Time - stored.Time) < 1e-6
            && Math.Abs(exact.EquivalentAngleDeg - stored.EquivalentAngleDeg) < 1e-4
            && Math.Abs(exact.MeasuredOrders[1] - stored.MeasuredOrders[1]) < 1e-7
            && Math.Abs((exact.Peaks?.Measured.EpsilonPeak ?? 0) - (stored.Peaks?.Measured.EpsilonPeak ?? 0)) < 0.01);
        Assert.Equal(2 * Length, bench.Live.Status().Latency.Count);
    }

    [Fact]
    public async Task AReaderAllocatesNothing()
    {
        await using var bench = Start();
        Send(0, Burst);

        var before = GC.GetAllocatedBytesForCurrentThread();
        Send(Burst, Length);

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [Fact]
    public async Task RunsThatFollowEachOtherShareOutEverySampleOnce()
    {
        await using var bench = Start();
        var sending = Task.Run(
            () =>
            {
                for (var sent = 0; sent < Length; sent += 100)
                {
                    Send(sent, sent + 100);
                    Thread.Sleep(2);
                }
            },
            TestContext.Current.CancellationToken);
        for (var n = 0; n < 4; n++)
        {
            await bench.Live.StartRunAsync($"run {n}", null);
        }

        await sending;
        await bench.Live.StopAsync();

        var runs = bench.Store.List().Reverse().ToArray();
        Assert.Equal(["", "run 0", "run 1", "run 2", "run 3"], runs.Select(run => run.Name));
        Assert.All(runs, run => Assert.Equal(RunState.Complete, run.State));
        Assert.All([0, 1], source => Assert.Equal(Rows[source].Readings(), runs.SelectMany(info =>
        {
            using var run = bench.Store.Open(info.Id);
            return run.Rows()[source].Readings();
        })));
    }

    [Fact]
    public async Task ANewGeometryTakesEffectWithTheNextRun()
    {
        await using var bench = Start();
        bench.Live.NextDriveline = new() { Joints = [new() { AngleDeg = 25 }] };
        bench.Live.Mark("moved the joint");
        Send(0, Length / 2);
        var first = await bench.Live.StopRunAsync();
        Assert.Null(await bench.Live.StopRunAsync());
        Assert.Throws<BadInputException>(() => bench.Live.Mark("nowhere"));

        await bench.Live.StartRunAsync("second", "at 25°");
        Send(Length / 2, Length);
        using var second = await bench.EndAsync();

        Assert.Equal((18, Verdict.Agrees), (first!.AnglesDeg[0], first.Verdict));
        Assert.Equal((25, Verdict.Disagrees, "at 25°"), (second.Info.AnglesDeg[0], second.Info.Verdict, second.Info.Notes));
        using var marked = bench.Store.Open(first.Id);
        Assert.Equal("moved the joint", Assert.Single(marked.Events(), benchEvent => benchEvent.Kind == EventKind.Note).Text);
    }

    [Fact]
    public async Task AFaultInTheAnalysisCostsNoSampleAndNoResult()
    {
        await using var bench = Start(
            new() { Intercept = sink => new Tripwire(sink, () => throw new InvalidOperationException("Tripped.")) });
        Send(0, Length / 2);
        bench.WaitForEvent(EventKind.Analysis);
        Assert.Contains("Tripped", bench.Live.Status().AnalysisProblem, StringComparison.Ordinal);

        Send(Length / 2, Length);

        await AssertWholeOnceStoppedAsync(bench);
    }

    [Fact]
    public async Task AStalledAnalysisDoesNotHoldUpTheRecording()
    {
        var (stalled, released) = (new TaskCompletionSource(), new TaskCompletionSource());
        await using var bench = Start(new()
        {
            RingWords = 1 << 14,
            Intercept = sink => new Tripwire(sink, () =>
            {
                stalled.TrySetResult();
                released.Task.Wait();
            }),
        });
        for (var sent = 0; sent < Length; sent += Length / 6)
        {
            Send(sent, sent + Length / 6);
            bench.WaitForStored(2 * (sent + Length / 6));
        }

        released.SetResult();

        Assert.True(stalled.Task.IsCompleted);
        await AssertWholeOnceStoppedAsync(bench);
        Assert.Equal(0, bench.Live.Status().LostSamples);
    }

    [Fact]
    public async Task ARingThatFillsBehindAStalledDiskIsCountedAndRecordedAsAGap()
    {
        await using var bench = Start(new() { RingWords = 1 << 12 });
        using (var other = RunDatabase.OpenToWrite(bench.Store.PathOf("latest")))
        {
            other.InTransaction(() => Send(0, Length - 100));
        }

        bench.WaitForEvent(EventKind.Gap);
        Wait.Until(
            "the ring to empty",
            () => bench.Live.Status() is var status && status.Run!.Samples + status.LostSamples == 2 * (Length - 100));
        Send(Length - 100, Length);
        using var run = await bench.EndAsync();

        var lost = bench.Live.Status().LostSamples;
        Assert.InRange(lost, 1, 2 * Length - 200);
        Assert.Equal(2 * Length - lost, run.Info.Samples);
        Assert.Equal(Rows[0][^100..].Readings(), run.Rows()[0][^100..].Readings());
        Assert.Contains(run.Blocks(), found => found.Block.FollowsGap && found.Block.Ticks[0] == Rows[0][^100].Tick);
        Assert.Contains(
            run.Events(),
            benchEvent => benchEvent.Kind == EventKind.Gap && benchEvent.Text.Contains("samples were lost", StringComparison.Ordinal));
    }

    [Fact]
    public async Task ResultsOfASilentShaftAreNotShownAsPresent()
    {
        await using var bench = Start();
        Send(0, Length);
        Wait.Until("results", () => bench.Live.Status().Summary?.Revolutions > 0);

        Wait.Until("them to lapse", () => bench.Live.Status() is { SpeedRpm: null, Recent: null });

        Assert.Equal(870, bench.Live.Status().Summary!.MeanSpeedRpm, 3.0);
    }

    [Fact]
    public async Task ShutdownDoesNotWaitForAPortThatWillNotClose()
    {
        var port = new TaskCompletionSource();
        _devices[1].Closed = port.Task;
        await using var bench = Start();
        Send(0, Length);

        using var run = await bench.EndAsync().WaitAsync(TimeSpan.FromMinutes(1), TestContext.Current.CancellationToken);

        Assert.Equal((RunState.Complete, 2 * Length), (run.Info.State, run.Info.Samples));
        port.SetResult();
    }

    private static async Task AssertWholeOnceStoppedAsync(BenchUnderTest bench)
    {
        await bench.Live.StopRunAsync();
        Wait.Until("the results to be derived", () =>
        {
            using var growing = bench.Store.Open("latest");
            return growing.ResultsComplete;
        });

        using var run = bench.Store.Open("latest");
        Assert.Equal(Rows.Select(rows => rows.Readings()), run.Rows().Select(rows => rows.Readings()));
        Assert.Equal((RunState.Complete, Verdict.Agrees), (run.Info.State, run.Info.Verdict));
        Assert.Equal(run.Replay().Summarize().Revolutions, run.Revolutions().Count());
        Assert.Contains(run.Events(), benchEvent => benchEvent.Kind == EventKind.Analysis);
    }

    private BenchUnderTest Start(PipelineOptions? options = null)
    {
        var bench = new BenchUnderTest(RawRows.Configuration(Truth, _scratch.Folder), _devices, options);
        Wait.Until("the readers", () => _devices.All(device => device.Health.Connected));
        _origin = HostClock.Now;
        return bench;
    }

    private void Send(int from, int to)
    {
        for (; from < to; from += Burst)
        {
            _devices[0].Send(Rows[0].AsSpan(from..Math.Min(to, from + Burst)), _origin);
            _devices[1].Send(Rows[1].AsSpan(from..Math.Min(to, from + Burst)), _origin);
        }
    }
}
