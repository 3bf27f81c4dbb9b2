using System.Threading.Channels;
using Cardan.Core;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Influx;

/// <summary>Delivers the runs' points to InfluxDB in the background. With nothing waiting, it sleeps until it is woken.</summary>
internal sealed class InfluxFeed : BackgroundService
{
    private const long FirstRetryMs = 250;
    private const long LongestRetryMs = 5000;
    private const long LongestRetryAfterMs = 3_600_000;
    private const long UnreadableRetryMs = 10_000;
    private const long NotReadyRetryMs = 5000;

    private static readonly TimeSpan FinalFlush = TimeSpan.FromSeconds(3);

    // A server's restart is not worth waking anyone for.
    private const long AnnounceAfterMs = 300_000;

    private readonly InfluxSettings _settings;
    private readonly RunStore _store;
    private readonly DeliveryReport _report;
    private readonly Backlog _backlog = new();
    private readonly IDisposable _firstCount;
    private readonly Channel<bool> _wakes = Channel.CreateBounded<bool>(1);

    // Times are Environment.TickCount64, which setting the date does not move.
    private readonly Dictionary<string, long> _unreadableUntil = [];
    private long _retryMs;
    private long _retryAt;
    private long _recountAt;
    private long _askedToWaitUntil;
    private long _waitingSince = long.MaxValue;
    private bool _announced;
    private volatile bool _stopping;

    public InfluxFeed(InfluxSettings settings, RunStore store, ILogger<InfluxFeed> logger)
    {
        (_settings, _store, _report) = (settings, store, new(settings, logger));
        _firstCount = _backlog.Expect();
        store.Deleted += Wake;
    }

    /// <summary>Delivery has been held up or behind for minutes. It is raised once, until delivery has caught up.</summary>
    public event Action<string>? Troubled;

    public InfluxStatus Status
    {
        get
        {
            var status = _report.Status with { Pending = _settings.Enabled ? _backlog.Pending : 0 };
            var waitedMs = Now - Math.Min(Now, Volatile.Read(ref _waitingSince));
            var behind = $"Delivery to InfluxDB has been behind for {waitedMs / 1000} s, and {status.Pending:N0} points wait. "
                + "If that number does not fall, lower Influx:SampleRateHz.";
            return status.Error is null && waitedMs > BehindAfterMs ? status with { Error = behind } : status;
        }
    }

    /// <summary>Longer than any one request takes while all is well.</summary>
    public long BehindAfterMs { get; init; } = 10_000;

    /// <summary>About 35 MB of run files, or eight minutes at the default rate.</summary>
    public long MaxQueuedPoints { get; init; } = 500_000;

    /// <summary>Whether new results should stay out of the queue, to be derived from the samples when their turn comes.</summary>
    public bool QueueIsFull => _backlog.Queued >= MaxQueuedPoints;

    private static long Now => Environment.TickCount64;

    /// <summary>Says that a run's outbox has grown. It waits for neither disk nor network.</summary>
    public void Wake(string run, int points)
    {
        if (_settings.Enabled)
        {
            _backlog.MarkGrown(run, points);
            _wakes.Writer.TryWrite(true);
        }
    }

    public void Wake(string run) => Wake(run, 0);

    /// <summary>Has all of a stored run delivered, whether or not it was before.</summary>
    /// <exception cref="BadInputException">No server is configured, or the run is being recorded.</exception>
    public void Send(string run)
    {
        var path = _settings.Enabled ? _store.PathOf(run) : throw new BadInputException(InfluxSettings.NotConfigured);
        RunOutbox.OweAll(path, _settings.SampleRateHz);
        Wake(Path.GetFileNameWithoutExtension(path));
    }

    /// <summary>
    /// Says that points are on their way to an outbox: <see cref="InfluxStatus.Pending"/> is not 0 until the result is disposed.
    /// </summary>
    public IDisposable Expect() => _backlog.Expect();

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        _stopping = true;
        _wakes.Writer.TryWrite(true);
        await (ExecuteTask ?? Task.CompletedTask).WaitAsync(FinalFlush, cancellationToken)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // Cancel without waiting: the feed may be behind a locked file, and what it has not acknowledged is sent again.
        await base.StopAsync(new CancellationToken(canceled: true));
        if (Status.Pending is > 0 and var points)
        {
            _report.LogLeftOver(points);
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        try
        {
            await (_settings.Enabled ? DeliverAsync(stoppingToken) : Task.CompletedTask);
        }
        catch (Exception error) when (!stoppingToken.IsCancellationRequested)
        {
            // Let out, it would stop the host, and the recording with it.
            _report.Failed("Delivery has stopped until the next start", error.Message);
        }
    }

    private async Task DeliverAsync(CancellationToken stoppingToken)
    {
        CountOlderRuns();
        using var sender = new RunSender(_settings);
        while (true)
        {
            var stopping = _stopping;
            var recount = Now >= _recountAt;
            _recountAt = recount ? Now + NotReadyRetryMs : _recountAt;
            foreach (var run in _backlog.TakeGrown().Union(recount ? _backlog.NotReady : []))
            {
                await WithOutboxAsync(run, sender, _ => Task.FromResult(false));
            }

            // The newest run and the oldest take turns, so that a long backlog does not hold up the live one.
            var runs = _backlog.Runs.Where(run => _unreadableUntil.GetValueOrDefault(run) <= Now).ToArray();
            string[] turns = [.. runs.TakeLast(1).Union(runs.Take(1))];
            sender.CloseAllBut(turns);
            Volatile.Write(ref _waitingSince, runs is [] ? long.MaxValue : Math.Min(_waitingSince, Now));
            AnnounceTrouble();
            var sent = false;
            foreach (var run in turns.TakeWhile(_ => Now >= (stopping ? _askedToWaitUntil : _retryAt)))
            {
                sent |= await WithOutboxAsync(run, sender, outbox => SendBatchAsync(outbox, sender, runs.Length == 1, stoppingToken));
            }

            if (!sent && stopping)
            {
                return;
            }

            if (!sent)
            {
                await SleepAsync(stoppingToken);
            }
        }
    }

    private void AnnounceTrouble()
    {
        var trouble = Now - Math.Min(Now, _waitingSince) > AnnounceAfterMs ? Status.Error : null;
        if (trouble is not null && !_announced)
        {
            Troubled?.Invoke(trouble);
        }

        _announced = trouble is not null;
    }

    private void CountOlderRuns()
    {
        using (_firstCount)
        {
            foreach (var run in _store.List())
            {
                if (run.State == RunState.Unreadable)
                {
                    _report.LogPassedOver(run.Id, run.Problem!);
                }
                else if (run.Undelivered > 0)
                {
                    Wake(run.Id);
                }
            }
        }
    }

    private async Task<bool> WithOutboxAsync(string run, RunSender sender, Func<RunOutbox, Task<bool>> use)
    {
        try
        {
            using var outbox = _store.OpenOutbox(run);
            var result = await use(outbox);
            _backlog.Set(run, outbox.Waiting);
            return result;
        }
        catch (RunNotFoundException)
        {
            _backlog.Set(run, default);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // Whatever is wrong with one run must not stop the others.
            _report.Failed($"Run {run} cannot be delivered", error.Message);
            sender.Close(run);
            _unreadableUntil[run] = Now + UnreadableRetryMs;
        }

        return false;
    }

    private async Task<bool> SendBatchAsync(RunOutbox outbox, RunSender sender, bool isOnlyRun, CancellationToken cancel)
    {
        var (began, before) = (Now, outbox.Waiting);
        if (await sender.SendBatchAsync(outbox, cancel) is not var (points, outcome, unreadable))
        {
            return false;
        }

        if (outcome.Hold is { } reply)
        {
            _report.Held(reply);
            _retryMs = Math.Clamp(2 * _retryMs, FirstRetryMs, LongestRetryMs);
            _askedToWaitUntil = Now + Math.Min((long)(reply.RetryAfter?.TotalMilliseconds ?? 0), LongestRetryAfterMs);
            _retryAt = Math.Max(Now + _retryMs, _askedToWaitUntil);
            return false;
        }

        if (isOnlyRun && points >= before.Queued && outbox.NextOwed() is null)
        {
            // All that waits now has come since.
            Volatile.Write(ref _waitingSince, began);
        }

        _report.Sent(outbox.Info.Id, points, outcome);
        if (unreadable > 0)
        {
            _report.Failed($"Run {outbox.Info.Id} is damaged", $"{unreadable} points that waited in it cannot be read.");
        }

        _retryMs = 0;
        return true;
    }

    private async Task SleepAsync(CancellationToken cancel)
    {
        using var alarm = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        if (_backlog.Runs is [_, ..] waiting)
        {
            alarm.CancelAfter(
                TimeSpan.FromMilliseconds(Math.Max(0, Math.Max(_retryAt, waiting.Min(_unreadableUntil.GetValueOrDefault)) - Now)));
        }
        else if (_backlog.NotReady is [_, ..])
        {
            alarm.CancelAfter(TimeSpan.FromMilliseconds(NotReadyRetryMs));
        }

        await ((Task)_wakes.Reader.ReadAsync(alarm.Token).AsTask()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancel.ThrowIfCancellationRequested();
    }
}
