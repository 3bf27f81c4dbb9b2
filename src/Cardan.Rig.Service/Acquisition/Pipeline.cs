using Cardan.Core.Sampling;
using Cardan.Rig.Drivers;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Acquisition;

/// <summary>The threads between the ports and the results: a reader for each device, the analysis, the recorder and the recovery.</summary>
internal sealed class Pipeline : IDisposable
{
    private static readonly TimeSpan ReaderPatience = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan WriterPatience = TimeSpan.FromSeconds(15);

    private readonly Doorbell _analysisBell = new();
    private readonly Doorbell _recorderBell = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly DeviceFeed[] _feeds;
    private readonly BenchLog _log;
    private readonly RecoveryQueue _recovery;
    private Task _readers = Task.CompletedTask;
    private Task _consumers = Task.CompletedTask;
    private volatile Segment _current;

    /// <param name="cannotGoOn">Ends a segment's run for a reason. It must not wait.</param>
    public Pipeline(
        IReadOnlyList<IDevice> devices,
        Segment first,
        PipelineOptions options,
        BenchLog log,
        RunListener listener,
        Action<Segment, string> cannotGoOn)
    {
        (_current, _log, _recovery) = (first, log, new(log, listener));
        Sources = [.. devices.SelectMany(device => device.Sources)];
        _feeds = [.. devices.Select(
            device => new DeviceFeed(device, options.RingWords, _analysisBell, (kind, text) => log.Announce(Current, kind, text)))];
        Analysis = new(_feeds, Sources, _analysisBell, options, log, _recorderBell.Ring);
        Recorder = new(_feeds, _recorderBell, options, log, new(listener.Committed, cannotGoOn, _recovery.Add));
    }

    /// <summary>Of all devices, in their order.</summary>
    public IReadOnlyList<Source> Sources { get; }

    public AnalysisLoop Analysis { get; }

    public Recorder Recorder { get; }

    public Segment Current => _current;

    public void Recover(string path) => _recovery.Add(path);

    public void Start()
    {
        // Not an argument of the threads, which would keep the whole chain of segments in memory.
        Analysis.BeginWith(Current);
        Recorder.BeginWith(Current);
        var stop = _stop.Token;
        _consumers = Task.WhenAll(
            OnThread("analysis", Analysis.Run),
            OnThread("recorder", Recorder.Run),
            OnThread("recovery", () => _recovery.Run(stop)));
        _readers = Task.WhenAll(_feeds.Select(feed => OnThread($"reader of {feed.Device.Health.Port}", () =>
        {
            feed.Device.Run(feed, stop);
            feed.Flush();
        })));
    }

    /// <summary>Ends the current segment and goes on with the next, or with none. One caller at a time.</summary>
    public void Advance(Segment? next)
    {
        var ending = _current;
        _current = next ?? ending;
        ending.End(_feeds, next);
        _analysisBell.Ring();
        _recorderBell.Ring();
    }

    /// <summary>A port that will not close is left behind.</summary>
    public async Task StopReadersAsync()
    {
        if (!await EndsWithin(Task.WhenAll(_stop.CancelAsync(), _readers), ReaderPatience))
        {
            _log.Write(LogLevel.Warning, "A port did not close. Its samples so far are in the run.");
        }
    }

    /// <summary>After the last segment has ended.</summary>
    public async Task FinishAsync()
    {
        if (!await EndsWithin(_consumers, WriterPatience))
        {
            _log.Write(LogLevel.Warning, "The analysis or the disk did not finish in time. The next start completes the run's results.");
        }
    }

    public void Dispose()
    {
        // A thread that was left behind may still ring.
        if (_readers.IsCompleted && _consumers.IsCompleted)
        {
            _analysisBell.Dispose();
            _recorderBell.Dispose();
            _stop.Dispose();
        }
    }

    private static async Task<bool> EndsWithin(Task task, TimeSpan patience)
    {
        await task.WaitAsync(patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return task.IsCompleted;
    }

    // Background threads, so that none can keep the process from ending, and none's fault ends the others.
    private Task OnThread(string name, Action work)
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        new Thread(() =>
        {
            try
            {
                work();
            }
            catch (Exception error)
            {
                var text = $"The {name} stopped on a fault in cardan ({error.GetType().Name}: {error.Message}). Restart the service.";
                _log.Write(LogLevel.Error, Current.Announce(EventKind.Gap, text).Text);
            }

            done.SetResult();
        })
        { Name = name, IsBackground = true }.Start();
        return done.Task;
    }
}
