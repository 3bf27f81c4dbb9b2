using Cardan.Core.Comparison;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Tests.Runs;

/// <summary>Takes a run's points as a server would.</summary>
internal static class Outboxes
{
    public static List<OutboxBatch> Drain(this RunOutbox outbox, InfluxSettings influx)
    {
        List<OutboxBatch> sent = [];
        while (outbox.Peek(1000) is { } batch)
        {
            sent.Add(batch);
            outbox.Acknowledge(batch);
        }

        // Each batch comes from a replay of its own, as after a restart of the service.
        while (outbox.NextOwed() is { } stretch)
        {
            using var owed = new OwedPoints(outbox.FilePath, stretch, influx, 2000, CancellationToken.None);
            sent.Add(owed.Peek());
            outbox.Acknowledge(sent[^1]);
        }

        return sent;
    }

    public static double[] MotionTimes(this IEnumerable<OutboxBatch> batches) =>
        [.. batches.SelectMany(batch => batch.Motion).SelectMany(rows => rows[MotionColumn.Time].ToArray()).Order()];
}
