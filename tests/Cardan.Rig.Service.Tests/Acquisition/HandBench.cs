using System.Collections.Concurrent;
using Cardan.Rig.Service.Acquisition;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Runs;
using Cardan.Rig.Service.Tests.Runs;
using Microsoft.Extensions.Time.Testing;

namespace Cardan.Rig.Service.Tests.Acquisition;

/// <summary>A live bench whose clock and samples the test hands in together.</summary>
internal sealed class HandBench : IAsyncDisposable
{
    private const long StepNs = 50_000_000;

    private readonly Scratch _scratch = new();
    private readonly HandDevice[] _devices = [.. RawRows.Sources.Select(source => new HandDevice(source))];
    private readonly BenchUnderTest _bench;
    private readonly BenchClock _clock;
    private readonly RawRow[][] _rows;
    private readonly int[] _sent = [0, 0];

    public HandBench(
        TrueBench truth,
        Func<RigConfiguration, RigConfiguration>? change = null,
        PipelineOptions? options = null,
        BenchListener? listener = null)
    {
        _rows = RawRows.Of(truth);
        _clock = new(Time);
        var configuration = RawRows.Configuration(truth, _scratch.Folder);
        _bench = new(
            change?.Invoke(configuration) ?? configuration,
            _devices,
            (options ?? new()) with { Clock = _clock },
            (listener ?? new()) with { Announced = Notices.Enqueue });
        Wait.Until("the readers", () => _devices.All(device => device.Health.Connected));
    }

    public FakeTimeProvider Time { get; } = new(new(2026, 3, 1, 12, 0, 0, TimeSpan.Zero));

    public ConcurrentQueue<Notice> Notices { get; } = new();

    public LiveBench Live => _bench.Live;

    public RunStore Store => _bench.Store;

    public IReadOnlyList<HandDevice> Devices => _devices;

    public long Sent => _sent.Sum();

    /// <summary>Oldest first.</summary>
    public RunInfo[] Runs => [.. Store.List().Reverse()];

    /// <summary>Moves the clock on, and hands in the rows that arrive meanwhile.</summary>
    public void Play(double seconds)
    {
        for (var end = _clock.Now + (long)(seconds * 1e9); _clock.Now < end;)
        {
            var until = Math.Min(end, _clock.Now + StepNs);
            for (var n = 0; n < _devices.Length; n++)
            {
                var count = _rows[n].Skip(_sent[n]).TakeWhile(row => row.Arrival <= until).Count();
                _devices[n].Send(_rows[n].AsSpan(_sent[n], count), 0);
                _sent[n] += count;
            }

            Time.Advance(TimeSpan.FromTicks((until - _clock.Now) / TimeSpan.NanosecondsPerTick));
        }
    }

    /// <summary>Plays on slowly, while the threads get to it.</summary>
    public void PlayUntil(string what, Func<bool> done) => Wait.Until(what, () =>
    {
        Play(0.02);
        return done();
    });

    public void WaitForStored(long samples) => _bench.WaitForStored(samples);

    /// <summary>Every row that was handed in is in one of the runs, once, in order, and at its time by the clock.</summary>
    public void AssertAllStored()
    {
        var stored = Runs.Select(info =>
        {
            using var run = Store.Open(info.Id);
            var start = (info.StartedAt - Time.Start).Ticks * TimeSpan.NanosecondsPerTick;
            return run.Rows().Select(rows => rows.Select(row => row with { Arrival = start + row.Arrival }).ToArray()).ToArray();
        }).ToArray();
        Assert.All([0, 1], n => Assert.Equal(_rows[n][.._sent[n]], stored.SelectMany(run => run[n])));
        Assert.Equal(0, Live.Status().LostSamples);
    }

    public async ValueTask DisposeAsync()
    {
        await _bench.DisposeAsync();
        _scratch.Dispose();
    }
}
