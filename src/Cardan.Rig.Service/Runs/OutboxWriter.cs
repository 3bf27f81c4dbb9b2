using Cardan.Core.Comparison;

namespace Cardan.Rig.Service.Runs;

/// <summary>What a run owes InfluxDB without having it queued. The points are made from its other tables when they are sent.</summary>
internal static class OwedKind
{
    /// <summary>Counted by the events' ids.</summary>
    public const string Events = "events";

    /// <summary>Counted in seconds, as motion is.</summary>
    public const string Revolutions = "revolutions";

    public const string Motion = "motion";
}

/// <summary>Queues a run's results for InfluxDB, or only notes the stretch of time that they cover.</summary>
internal sealed class OutboxWriter(PendingWrites writes, double sampleRateHz)
{
    // A stretch is replayed from its start after each interruption, so none is longer.
    private const double MaxStretchSeconds = 600;

    /// <summary>Before any result: a first sample can be a little older than its run.</summary>
    public const double Beginning = -60;

    private readonly Cursor _motion = new(OwedKind.Motion);
    private readonly Cursor _revolutions = new(OwedKind.Revolutions);

    /// <summary>A time between a revolution's start and the next one's, whatever their rounding.</summary>
    public static double After(Revolution revolution) => revolution.Time + revolution.Duration / 2;

    /// <summary>The next results do not join the last. What lies between is owed, its revolutions once they are derived.</summary>
    public void Skip() => _motion.Skips = _revolutions.Skips = true;

    /// <param name="queue">False while the queue is full. Events are few and urgent, so they are queued all the same.</param>
    public void Add(Revolution[] revolutions, IReadOnlyList<BenchEvent> events, MotionRows motion, bool queue)
    {
        if (queue)
        {
            Queue(revolutions, events, motion);
        }
        else
        {
            Queue([], events, MotionRows.Empty);
        }

        if (revolutions.Length > 0)
        {
            var before = revolutions[0].Time - revolutions[0].Duration / 2;
            Advance(_revolutions, before, After(revolutions[^1]), queue ? 0 : revolutions.Length);
        }

        if (motion.Count > 0)
        {
            var times = motion[MotionColumn.Time];
            Advance(_motion, times[0] - 1 / sampleRateHz, times[^1], queue ? 0 : motion.Count);
            writes.Add("UPDATE run SET queued_until_s = $1", _motion.Until);
        }
    }

    /// <summary>Notes what lies after <paramref name="start"/>, up to and with <paramref name="end"/>.</summary>
    /// <param name="points">An estimate will do.</param>
    /// <param name="waits">Whether it must wait until the run's results are complete.</param>
    public void Owe(string kind, double start, double end, double points, bool waits)
    {
        if (end > start)
        {
            writes.Add("INSERT INTO owed VALUES (NULL, $1, $2, $2, $3, $4, $5)", kind, start, end, (long)Math.Max(1, points), waits);
        }
    }

    private void Queue(Revolution[] revolutions, IReadOnlyList<BenchEvent> events, MotionRows motion)
    {
        if (revolutions.Length + events.Count + motion.Count is > 0 and var points)
        {
            writes.Add(
                "INSERT INTO outbox SELECT queued_points + $1, $1, $2, $3, $4 FROM run; UPDATE run SET queued_points = queued_points + $1",
                points,
                PendingWrites.Json(revolutions),
                PendingWrites.Json(events),
                motion.Encode());
        }
    }

    private void Advance(Cursor cursor, double before, double last, int owedPoints)
    {
        if (cursor.Skips)
        {
            Owe(cursor.Kind, cursor.Until, before, 1, waits: cursor == _revolutions);
            cursor.Until = Math.Max(cursor.Until, before);
            cursor.Skips = false;
        }

        if (owedPoints > 0)
        {
            writes.Add(
                """
                UPDATE owed SET end = $3, points = points + $4
                WHERE id = (SELECT max(id) FROM owed WHERE kind = $1) AND end = $2 AND end - start < $5 AND NOT waits;
                INSERT INTO owed SELECT NULL, $1, $2, $2, $3, $4, 0 WHERE changes() = 0
                """,
                cursor.Kind,
                cursor.Until,
                last,
                owedPoints,
                MaxStretchSeconds);
        }

        cursor.Until = last;
    }

    /// <summary>How far one kind of result has been queued or noted.</summary>
    private sealed class Cursor(string kind)
    {
        public string Kind => kind;

        public double Until { get; set; } = Beginning;

        public bool Skips { get; set; }
    }
}
