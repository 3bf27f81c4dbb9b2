using Cardan.Core.Comparison;
using Cardan.Rig.Service.Configuration;

namespace Cardan.Rig.Service.Runs;

/// <summary>Makes the points of a stretch that a run owes InfluxDB, a batch at a time. Motion is derived from the raw samples.</summary>
internal sealed class OwedPoints : IDisposable
{
    private readonly RunReader _run;
    private readonly IEnumerator<OutboxBatch> _batches;
    private OutboxBatch? _batch;

    public OwedPoints(string path, OwedStretch stretch, InfluxSettings influx, int batchSize, CancellationToken cancel)
    {
        _run = RunReader.Open(path);
        Stretch = stretch;
        var batches = stretch.Kind switch
        {
            OwedKind.Events => Events(stretch, batchSize),
            OwedKind.Revolutions => Revolutions(stretch, batchSize),
            _ => Motion(stretch, influx, batchSize, cancel),
        };
        _batches = batches.GetEnumerator();
    }

    /// <summary>As far as it has been acknowledged.</summary>
    public OwedStretch Stretch { get; private set; }

    /// <summary>When the correction was made that the points follow from.</summary>
    public DateTimeOffset? CorrectedAt => _run.Info.CorrectedAt;

    private OutboxBatch Last => new([], [], []) { Owed = Stretch with { Sent = Stretch.End } };

    /// <summary>The same batch until it is acknowledged. The last one is empty, and closes the stretch.</summary>
    public OutboxBatch Peek()
    {
        try
        {
            return _batch ??= _batches.MoveNext() ? _batches.Current : Last;
        }
        catch (Exception error) when (error is not (IOException or OperationCanceledException))
        {
            // The analysis would fail on these samples every time, and hold up all that comes after them.
            return _batch = Last with { Unreadable = (int)Math.Clamp(_run.MotionPoints(Stretch.End - Stretch.Sent), 1, int.MaxValue) };
        }
    }

    public void Acknowledge()
    {
        Stretch = _batch!.Owed!;
        _batch = null;
    }

    public void Dispose()
    {
        _batches.Dispose();
        _run.Dispose();
    }

    private IEnumerable<OutboxBatch> Events(OwedStretch stretch, int batchSize) =>
        _run.EventsById((long)stretch.Sent + 1, (long)stretch.End).Chunk(batchSize).Select(rows =>
            new OutboxBatch([], [], [.. rows.Select(row => row.Event)]) { Owed = stretch with { Sent = rows[^1].Id } });

    // A revolution's line is three times as long as a sample's.
    private IEnumerable<OutboxBatch> Revolutions(OwedStretch stretch, int batchSize) =>
        _run.Revolutions(new(stretch.Sent, stretch.End)).Chunk(1 + batchSize / 4).Select(revolutions =>
            new OutboxBatch([], revolutions, []) { Owed = stretch with { Sent = OutboxWriter.After(revolutions[^1]) } });

    private IEnumerable<OutboxBatch> Motion(OwedStretch stretch, InfluxSettings influx, int batchSize, CancellationToken cancel)
    {
        var collector = new ResultCollector(influx, new(stretch.Sent, stretch.End));
        if (!collector.WantsMotion)
        {
            yield break;
        }

        var replay = new PartialReplay(_run, new(stretch.Start, stretch.End), null, new ResultSink { Motion = collector.OnMotion });
        OutboxBatch Take()
        {
            var rows = collector.Take(null).Motion;
            return new([rows], [], []) { Owed = stretch with { Sent = rows[MotionColumn.Time][^1] } };
        }

        foreach (var _ in replay.FeedByBlock())
        {
            cancel.ThrowIfCancellationRequested();
            // Motion comes a filter's frame at a time, which must still fit.
            if (collector.MotionCount >= batchSize * 0.85)
            {
                yield return Take();
            }
        }

        if (collector.MotionCount > 0)
        {
            yield return Take();
        }
    }
}
