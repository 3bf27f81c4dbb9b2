using System.Threading.Channels;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Influx;

/// <summary>
/// Delivers the run files' outboxes to InfluxDB. A batch leaves its outbox only after the server has answered for it, so a crash on either
/// side repeats it at worst. With nothing waiting, the feed sleeps until <see cref="Wake"/>.
/// </summary>
internal sealed class InfluxFeed : BackgroundService
{
    private const long FirstRetryMs = 250;
    private const long LongestRetryMs = 5000;
    private const long LongestRetryAfterMs = 3_600_000;
    private const long UnreadableRetryMs = 10_000;

    private static readonly TimeSpan FinalFlush = TimeSpan.FromSeconds(3);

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
    private long _askedToWaitUntil;
    private volatile bool _stopping;

    public InfluxFeed(InfluxSettings settings, RunStore store, ILogger<InfluxFeed> logger)
    {
        (_settings, _store, _report) = (settings, store, new(settings, logger));
        _firstCount = _backlog.Expect();
    }

    public InfluxStatus Status => _report.Status with { Pending = _settings.Enabled ? _backlog.Pending : 0 };

    private static long Now => Environment.TickCount64;

    /// <summary>Says that a run's outbox has grown. It waits for neither disk nor network.</summary>
    public void Wake(string run)
    {
        _backlog.MarkGrown(run);
        _wakes.Writer.TryWrite(true);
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
        CountOlderRuns(stoppingToken);
        using var connection = new InfluxConnection(_settings);
        var sender = new BatchSender(connection);
        while (true)
        {
            var stopping = _stopping;
            foreach (var run in _backlog.TakeGrown())
            {
                await WithOutboxAsync(run, _ => Task.FromResult(false));
            }

            // The newest run and the oldest take turns, so that a long backlog does not hold up the live one.
            var runs = _backlog.Runs.Where(run => _unreadableUntil.GetValueOrDefault(run) <= Now).ToArray();
            var sent = false;
            foreach (var run in runs.TakeLast(1).Union(runs.Take(1)).TakeWhile(_ => Now >= (stopping ? _askedToWaitUntil : _retryAt)))
            {
                sent |= await WithOutboxAsync(run, outbox => SendBatchAsync(outbox, sender, stoppingToken));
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

    private void CountOlderRuns(CancellationToken cancel)
    {
        using (_firstCount)
        {
            foreach (var run in _store.Ids().TakeWhile(_ => !cancel.IsCancellationRequested))
            {
                try
                {
                    using var outbox = _store.OpenOutbox(run);
                    _backlog.Set(run, outbox.Pending);
                }
                catch (Exception error)
                {
                    _report.LogPassedOver(run, error.Message);
                }
            }
        }
    }

    private async Task<bool> WithOutboxAsync(string run, Func<RunOutbox, Task<bool>> use)
    {
        try
        {
            using var outbox = _store.OpenOutbox(run);
            var result = await use(outbox);
            _backlog.Set(run, outbox.Pending);
            return result;
        }
        catch (RunNotFoundException)
        {
            _backlog.Set(run, 0);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // Whatever is wrong with one run must not stop the others.
            _report.Failed($"Run {run} cannot be delivered", error.Message);
            _unreadableUntil[run] = Now + UnreadableRetryMs;
        }

        return false;
    }

    private async Task<bool> SendBatchAsync(RunOutbox outbox, BatchSender sender, CancellationToken cancel)
    {
        if (outbox.Peek(sender.BatchSize) is not { } batch)
        {
            return false;
        }

        var run = outbox.Info;
        var lines = new LineProtocol(run.Rig, run.Id, run.StartedAt).Lines(batch);
        var outcome = lines is [] ? default : await sender.SendAsync(lines, cancel);
        if (outcome.Hold is { } reply)
        {
            _report.Held(reply);
            _retryMs = Math.Clamp(2 * _retryMs, FirstRetryMs, LongestRetryMs);
            _askedToWaitUntil = Now + Math.Min((long)(reply.RetryAfter?.TotalMilliseconds ?? 0), LongestRetryAfterMs);
            _retryAt = Math.Max(Now + _retryMs, _askedToWaitUntil);
            return false;
        }

        outbox.Acknowledge(batch);
        _report.Sent(run.Id, lines.Length, outcome);
        if (batch.Unreadable > 0)
        {
            _report.Failed($"Run {run.Id} is damaged", $"{batch.Unreadable} points that waited in it cannot be read.");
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

        await ((Task)_wakes.Reader.ReadAsync(alarm.Token).AsTask()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancel.ThrowIfCancellationRequested();
    }
}
