using System.Text.Json;
using Cardan.Core;
using Cardan.Core.Comparison;

namespace Cardan.Rig.Service.Runs;

/// <summary>Points for InfluxDB: the head of a run's queue, or a part of what it owes.</summary>
internal sealed record OutboxBatch(
    IReadOnlyList<MotionRows> Motion, IReadOnlyList<Revolution> Revolutions, IReadOnlyList<BenchEvent> Events)
{
    /// <summary>The last entry of the queue that it covers.</summary>
    public long LastId { get; init; }

    /// <summary>Points in damaged entries. They are left out, and go with the acknowledgement.</summary>
    public int Unreadable { get; init; }

    /// <summary>The stretch that it is a part of, as it stands once this is sent.</summary>
    public OwedStretch? Owed { get; init; }

    public int Points => Motion.Sum(rows => rows.Count) + Revolutions.Count + Events.Count;
}

/// <summary>A row of the <c>owed</c> table: what lies after <paramref name="Sent"/>, up to and with <paramref name="End"/>.</summary>
/// <param name="Kind">An <see cref="OwedKind"/>.</param>
internal sealed record OwedStretch(long Id, string Kind, double Start, double Sent, double End);

/// <summary>How many points wait in a run.</summary>
/// <param name="Owed">Estimated, and at least one for each stretch.</param>
/// <param name="Ready">Whether any can be sent now.</param>
internal readonly record struct OutboxCount(long Queued, long Owed, bool Ready)
{
    public long Points => Queued + Owed;
}

/// <summary>What a run has yet to deliver to InfluxDB, oldest first. For one thread, and one consumer at a time.</summary>
internal sealed class RunOutbox : IDisposable
{
    // Each replay of motion has a margin to go through, so a stretch that is still growing is left until it is a minute long.
    private const string ReadyStretches = $"""
        FROM owed, run WHERE (results_complete OR NOT waits) AND NOT (
            kind = '{OwedKind.Motion}' AND state = 'recording' AND end - sent < 60 AND end >= queued_until_s AND end > duration_s - 10)
        """;

    private readonly RunDatabase _database;

    public RunOutbox(string path)
    {
        using (var run = RunReader.Open(path))
        {
            Info = run.Info;
        }

        // An acknowledgement that a power cut undoes only has the same points sent again.
        _database = RunDatabase.OpenToWrite(path, durable: false);
    }

    /// <summary>As it was when the outbox was opened.</summary>
    public RunInfo Info { get; }

    public string FilePath => _database.FilePath;

    public OutboxCount Waiting => Count(_database);

    public long Pending => Waiting.Points;

    public static OutboxCount Count(RunDatabase database)
    {
        // An entry's id is the count of points queued up to its end, so no scan is needed.
        var queued = database.Integer("SELECT (SELECT max(id) FROM outbox) - id + points FROM outbox ORDER BY id LIMIT 1");
        var owed = database.Format == 1 ? 0 : database.Integer("SELECT sum(points) FROM owed");
        return new(queued, owed, queued > 0 || (owed > 0 && database.Integer($"SELECT 1 {ReadyStretches} LIMIT 1") > 0));
    }

    /// <summary>Notes that InfluxDB is to get all of a run that has ended, whatever it has had.</summary>
    public static void OweAll(string path, double sampleRateHz)
    {
        using var run = RunReader.Open(path);
        var (info, end) = (run.Info, run.Info.Duration + 1);
        if (info.State == RunState.Recording)
        {
            throw new BadInputException($"Run {info.Id} is still being recorded. Stop it, then send it.");
        }

        RunDatabase.Change(path, database =>
        {
            var writes = new PendingWrites();
            var outbox = new OutboxWriter(writes, sampleRateHz);
            writes.Add("DELETE FROM owed");
            var (lastEvent, events) = (database.Integer("SELECT max(id) FROM events"), database.Integer("SELECT count(*) FROM events"));
            outbox.Owe(OwedKind.Events, 0, lastEvent, events, waits: true);
            outbox.Owe(OwedKind.Revolutions, OutboxWriter.Beginning, end, info.Revolutions, waits: true);
            outbox.Owe(OwedKind.Motion, OutboxWriter.Beginning, end, run.MotionPoints(info.Duration, sampleRateHz), waits: true);
            writes.Execute(database);
        });
    }

    /// <summary>The oldest that can be sent now, or null.</summary>
    public OwedStretch? NextOwed() => _database.Format == 1 ? null : _database.Query(
        $"SELECT id, kind, start, sent, end {ReadyStretches} ORDER BY id LIMIT 1",
        row => new OwedStretch(row.GetInt64(0), row.GetString(1), row.GetDouble(2), row.GetDouble(3), row.GetDouble(4))).FirstOrDefault();

    /// <summary>The head of the queue, or null where that is empty. Only a single commit's points can pass the limit.</summary>
    public OutboxBatch? Peek(int maxPoints)
    {
        var (motion, revolutions, events) = (new List<MotionRows>(), new List<Revolution>(), new List<BenchEvent>());
        var (lastId, points, unreadable) = (0L, 0L, 0);
        var entries = _database.Query(
            "SELECT id, points, revolutions, events, motion FROM outbox ORDER BY id",
            row => (
                Id: row.GetInt64(0),
                Points: row.GetInt32(1),
                Revolutions: row.GetString(2),
                Events: row.GetString(3),
                Motion: row.GetFieldValue<byte[]>(4)));
        foreach (var entry in entries.TakeWhile(entry => lastId == 0 || points + entry.Points <= maxPoints))
        {
            try
            {
                var (rows, turns, happened) =
                    (MotionRows.Decode(entry.Motion), Parse<Revolution>(entry.Revolutions), Parse<BenchEvent>(entry.Events));
                motion.Add(rows);
                revolutions.AddRange(turns);
                events.AddRange(happened);
            }
            catch (Exception error) when (error is InvalidDataException or JsonException)
            {
                unreadable += entry.Points;
            }

            (lastId, points) = (entry.Id, points + entry.Points);
        }

        return lastId == 0 ? null : new(motion, revolutions, events) { LastId = lastId, Unreadable = unreadable };
    }

    /// <summary>Drops the batch, and gives its space back to the disk.</summary>
    public void Acknowledge(OutboxBatch batch) => _database.InTransaction(() =>
    {
        if (batch.Owed is { } owed)
        {
            // The recorder may have made the stretch longer meanwhile.
            _database.Execute(
                """
                UPDATE owed SET sent = $3, points = max(1, points - $4) WHERE id = $1 AND kind = $2;
                DELETE FROM owed WHERE id = $1 AND sent >= end
                """,
                owed.Id,
                owed.Kind,
                owed.Sent,
                batch.Points);
        }

        _database.Execute("DELETE FROM outbox WHERE id <= $1", batch.LastId);
        // It frees one page for each row that is asked of it.
        _ = _database.Query("PRAGMA incremental_vacuum", _ => 0).Count();
    });

    public void Dispose() => _database.Dispose();

    private static T[] Parse<T>(string json) => JsonSerializer.Deserialize<T[]>(json, JsonFormat.Compact) ?? [];
}
