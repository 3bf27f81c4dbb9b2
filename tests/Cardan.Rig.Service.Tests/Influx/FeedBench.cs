using System.Collections.Concurrent;
using Cardan.Core.Comparison;
using Cardan.Core.Sampling;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Influx;
using Cardan.Rig.Service.Runs;
using Microsoft.Extensions.Logging;

namespace Cardan.Rig.Service.Tests.Influx;

/// <summary>Run files with known results in them, and a feed that delivers those.</summary>
internal sealed class FeedBench : ILogger<InfluxFeed>, IDisposable
{
    public static readonly DateTimeOffset Start = new(2026, 3, 1, 12, 0, 0, TimeSpan.FromHours(2));

    private readonly Scratch _scratch = new();
    private readonly ConcurrentQueue<string> _log = new();
    private InfluxFeed? _feed;

    public RunStore Store => new(_scratch.Folder);

    public InfluxFeed Feed => _feed!;

    public IReadOnlyCollection<string> Logged => _log;

    /// <summary>Turns of 0.1 s at 600 rpm, and samples 1 ms apart whose column c holds c + row / 4.</summary>
    public static RunResults Results(int revolutions, int samples, params BenchEvent[] events)
    {
        var peaks = new MotionPeaks(new(61, 64, 250, 12.5, 13), new(60, 65, 260, 13, 13.5), 0.1, 3, 80, null, null);
        var turns = Enumerable.Range(0, revolutions)
            .Select(n => new Revolution(n + 1, n * 0.1, 0.1, 600, [1e-5, 0.017], [0, 0.018], 14.9, 15, n == 0 ? null : peaks));
        var values = Enum.GetValues<MotionColumn>().SelectMany(column => Enumerable.Range(0, samples).Select(row => column switch
        {
            MotionColumn.Time => row * 1e-3,
            MotionColumn.SensorTorque => double.NaN,
            _ => (int)column + row / 4.0,
        }));
        return new([.. turns], events, new([.. values], new bool[samples]));
    }

    /// <returns>The run's id.</returns>
    public string Record(RunResults results, string rig = "bench", DateTimeOffset? start = null) => Record([results], rig, start);

    public string Record(List<RunResults> commits, string rig = "bench", DateTimeOffset? start = null)
    {
        var configuration = new RigConfiguration { Rig = new() { Name = rig }, Influx = new() { Url = "http://127.0.0.1:1" } };
        Source source = new("port", ClockKind.Device, [new(Quantity.Input, ChannelUnit.Counts), new(Quantity.Output, ChannelUnit.Counts)]);
        using var writer = Store.Create(new(start ?? Start, configuration, [source]), "", "");
        commits.ForEach(results => writer.Add(results));
        writer.End(RunState.Complete, null);
        writer.Commit();
        return Path.GetFileNameWithoutExtension(writer.FilePath);
    }

    /// <summary>Ends any earlier feed, as a restart of the service does.</summary>
    public void StartFeed(InfluxSettings settings, long behindAfterMs = long.MaxValue)
    {
        StopFeed();
        _feed = new(settings, Store, this) { BehindAfterMs = behindAfterMs };
        _feed.StartAsync(CancellationToken.None).GetAwaiter().GetResult();
    }

    public void StopFeed()
    {
        _feed?.StopAsync(CancellationToken.None).GetAwaiter().GetResult();
        _feed?.Dispose();
        _feed = null;
    }

    public InfluxStatus WaitUntilDelivered()
    {
        Wait.Until("an empty backlog", () => Feed.Status.Pending == 0);
        return Feed.Status;
    }

    public InfluxStatus WaitForError()
    {
        Wait.Until(
            "an error in the log and the status",
            () => Feed.Status.Error is { } error && _log.Any(line => line.Contains(error, StringComparison.Ordinal)));
        return Feed.Status;
    }

    public void Dispose()
    {
        StopFeed();
        _scratch.Dispose();
    }

    void ILogger.Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        _log.Enqueue(formatter(state, exception));

    bool ILogger.IsEnabled(LogLevel logLevel) => true;

    IDisposable? ILogger.BeginScope<TState>(TState state) => null;
}
