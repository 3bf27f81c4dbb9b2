using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Influx;

/// <summary>What became of one batch of a run.</summary>
/// <param name="Unreadable">Points that waited in the run and were found damaged.</param>
internal sealed record Delivery(int Points, BatchOutcome Outcome, int Unreadable);

/// <summary>
/// Sends runs' points, a batch at a time: first what a run has queued, then what it owes. A batch leaves the run only after the
/// server has answered for it, so a crash on either side repeats it at worst. For one thread.
/// </summary>
internal sealed class RunSender(InfluxSettings settings) : IDisposable
{
    private readonly BatchSender _sender = new(settings);

    // A replay goes on from batch to batch, so it is kept open.
    private readonly Dictionary<string, OwedPoints> _owed = [];
    private string? _queueWentLast;

    /// <summary>The run tag of points that follow from a correction. They must not mix with those of the recorded set-up.</summary>
    public static string TagOf(string run, DateTimeOffset? correctedAt) =>
        correctedAt is { } time ? FormattableString.Invariant($"{run}-corrected-{time:yyyyMMdd-HHmmss}") : run;

    /// <returns>Null if nothing can be sent now.</returns>
    public async Task<Delivery?> SendBatchAsync(RunOutbox outbox, CancellationToken cancel)
    {
        var run = outbox.Info;
        var queued = outbox.Peek(_sender.BatchSize);
        var owed = queued is null || OwedHasItsTurn(run.Id, queued) ? NextOwed(outbox, cancel) : null;
        if ((owed?.Peek() ?? queued) is not { } batch)
        {
            return null;
        }

        var lines = new LineProtocol(run.Rig, TagOf(run.Id, owed?.CorrectedAt), run.StartedAt).Lines(batch);
        var outcome = lines is [] ? default : await _sender.SendAsync(lines, cancel);
        if (outcome.Hold is null)
        {
            outbox.Acknowledge(batch);
            owed?.Acknowledge();
            if (owed is not null && owed.Stretch.Sent >= owed.Stretch.End)
            {
                Close(run.Id);
            }
        }

        return new(lines.Length, outcome, batch.Unreadable);
    }

    /// <summary>Lets go of a run's file.</summary>
    public void Close(string run)
    {
        if (_owed.Remove(run, out var points))
        {
            points.Dispose();
        }
    }

    public void CloseAllBut(IEnumerable<string> runs) => _owed.Keys.Except(runs).ToList().ForEach(Close);

    public void Dispose()
    {
        CloseAllBut([]);
        _sender.Dispose();
    }

    // A live run's queue is never empty for long, so while it is short it takes turns with what the run owes.
    private bool OwedHasItsTurn(string run, OutboxBatch queued)
    {
        var hasTurn = _queueWentLast == run && queued.Points < _sender.BatchSize / 2;
        _queueWentLast = hasTurn ? null : run;
        return hasTurn;
    }

    private OwedPoints? NextOwed(RunOutbox outbox, CancellationToken cancel)
    {
        var (run, stretch) = (outbox.Info, outbox.NextOwed());
        if (stretch is not null && _owed.TryGetValue(run.Id, out var open)
            && open.Stretch with { End = stretch.End } == stretch && open.CorrectedAt == run.CorrectedAt)
        {
            return open;
        }

        Close(run.Id);
        return stretch is null ? null : _owed[run.Id] = new(outbox.FilePath, stretch, settings, _sender.BatchSize, cancel);
    }
}
