using System.Text.Json;
using Cardan.Core.Comparison;

namespace Cardan.Rig.Service.Runs;

/// <summary>The head of a run's outbox.</summary>
/// <param name="Events">Each with a number that is its own in the run, and the same however often it is read.</param>
/// <param name="LastId">The last entry that it covers.</param>
/// <param name="Unreadable">Points in damaged entries. They are left out, and go with the acknowledgement.</param>
internal sealed record OutboxBatch(
    IReadOnlyList<MotionRows> Motion,
    IReadOnlyList<Revolution> Revolutions,
    IReadOnlyList<(long Number, BenchEvent Event)> Events,
    long LastId,
    int Unreadable)
{
    public int Points => Motion.Sum(rows => rows.Count) + Revolutions.Count + Events.Count;
}

/// <summary>What a run has yet to deliver to InfluxDB, oldest first. For one thread, and one consumer at a time.</summary>
internal sealed class RunOutbox : IDisposable
{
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

    /// <summary>The points that wait. An entry's id is the count of points queued up to its end, so no scan is needed.</summary>
    public long Pending => _database.Integer("SELECT (SELECT max(id) FROM outbox) - id + points FROM outbox ORDER BY id LIMIT 1");

    /// <summary>Null when nothing waits. The batch may pass the limit by one commit's points.</summary>
    public OutboxBatch? Peek(int maxPoints)
    {
        var (motion, revolutions, events) = (new List<MotionRows>(), new List<Revolution>(), new List<(long, BenchEvent)>());
        var (lastId, points, unreadable) = (0L, 0, 0);
        var entries = _database.Query(
            "SELECT id, points, revolutions, events, motion FROM outbox ORDER BY id",
            row => (
                Id: row.GetInt64(0),
                Points: row.GetInt32(1),
                Revolutions: row.GetString(2),
                Events: row.GetString(3),
                Motion: row.GetFieldValue<byte[]>(4)));
        foreach (var entry in entries)
        {
            try
            {
                var (rows, turns, happened) =
                    (MotionRows.Decode(entry.Motion), Parse<Revolution>(entry.Revolutions), Parse<BenchEvent>(entry.Events));
                motion.Add(rows);
                revolutions.AddRange(turns);
                events.AddRange(happened.Select((benchEvent, i) => (entry.Id - happened.Length + i, benchEvent)));
            }
            catch (Exception error) when (error is InvalidDataException or JsonException)
            {
                unreadable += entry.Points;
            }

            (lastId, points) = (entry.Id, points + entry.Points);
            if (points >= maxPoints)
            {
                break;
            }
        }

        return lastId == 0 ? null : new(motion, revolutions, events, lastId, unreadable);
    }

    /// <summary>Drops the batch, and gives its space back to the disk.</summary>
    public void Acknowledge(OutboxBatch batch) => _database.InTransaction(() =>
    {
        _database.Execute("DELETE FROM outbox WHERE id <= $1", batch.LastId);
        // It frees one page for each row that is asked of it.
        _ = _database.Query("PRAGMA incremental_vacuum", _ => 0).Count();
    });

    public void Dispose() => _database.Dispose();

    private static T[] Parse<T>(string json) => JsonSerializer.Deserialize<T[]>(json, JsonFormat.Compact) ?? [];
}
