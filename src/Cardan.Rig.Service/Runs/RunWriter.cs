using Cardan.Core.Comparison;
using Cardan.Core.Sampling;

namespace Cardan.Rig.Service.Runs;

/// <summary>Appends to one run, under its lock. What is added stays in memory until a commit makes all of it durable at once.</summary>
internal sealed class RunWriter : IDisposable
{
    // A recorder must go on emptying its rings while another program has the file locked.
    private const int RecordingBusySeconds = 1;

    // The order tracking is a hundred times the rest of a summary, so it is written less often.
    private const double TrackingSeconds = 15;

    private readonly FileStream _lock;
    private readonly RunDatabase _database;
    private readonly PendingWrites _writes = new();
    private readonly RevolutionWriter _revolutions;
    private readonly bool _feedsInflux;
    private string? _summary;
    private OrderTracking? _tracking;
    private double _trackingDue;
    private double _bookmarkDue = PartialReplay.BookmarkSeconds;

    private RunWriter(FileStream held, RunDatabase database, RunSetup setup)
    {
        _lock = held;
        _database = database;
        _revolutions = new(_writes);
        _feedsInflux = setup.Configuration.Influx.Enabled;
        var exact = setup.Imported || setup.Configuration.Storage.ExactStandstill;
        Samples = new(setup.Sources, exact ? null : new(setup.Sources));
        Outbox = new(_writes, setup.Configuration.Influx.SampleRateHz);
    }

    public string FilePath => _database.FilePath;

    public long SizeBytes => _database.SizeBytes;

    public long LogBytes => _database.LogBytes;

    public SampleWriter Samples { get; }

    public OutboxWriter Outbox { get; }

    /// <summary>Added through this writer.</summary>
    public long Revolutions => _revolutions.Count;

    public bool HasPending => Samples.Pending.Count + _writes.Count > 0 || _summary is not null;

    public static RunWriter Create(string path, RunSetup setup, RunLabel label) => Locked(path, held =>
    {
        RunDatabase.Create(path, database =>
        {
            setup.Write(database);
            database.Execute(
                """
                INSERT INTO run (name, notes, tags, continues, state, duration_s, samples, revolutions, results_complete, queued_points)
                VALUES ($1, $2, $3, $4, 'recording', 0, 0, 0, 0, 0)
                """,
                label.Name,
                label.Notes,
                PendingWrites.Json(label.Tags),
                label.Continues);
        });
        return new(held, RunDatabase.OpenToWrite(path, busySeconds: RecordingBusySeconds), setup);
    });

    /// <summary>Opens a run that has ended, to store its results anew.</summary>
    public static RunWriter Resume(string path, RunSetup setup) => Locked(path, held =>
    {
        RunDatabase.Change(path, _ => { });
        return new(held, RunDatabase.OpenToWrite(path), setup);
    });

    public void Add(int source, SampleBlock block) => Samples.Add(source, block);

    /// <param name="queue">False while InfluxDB's queue is full.</param>
    /// <exception cref="ArgumentException">A result is not a finite number. Nothing was added.</exception>
    public void Add(RunResults results, bool queue = true)
    {
        var summary = results.Summary is null ? null : PendingWrites.Json(results.Summary with { OrderTracking = null });
        var revolutions = _revolutions.Number(results.Revolutions);
        if (results.FollowGap)
        {
            Outbox.Skip();
        }

        if (_feedsInflux)
        {
            Outbox.Add(revolutions, results.Events, results.Motion, queue);
        }

        Store(revolutions, results.Events);
        Store(results.Bookmark);
        if (results.Start is { } start)
        {
            _writes.Add("UPDATE run SET start_bookmark = $1", PendingWrites.Json(start));
        }

        if (results.Summary is { } latest)
        {
            _summary = summary;
            _tracking = latest.OrderTracking;
            if (_tracking is not null && latest.Duration >= _trackingDue)
            {
                _trackingDue = latest.Duration + TrackingSeconds;
                StoreTracking();
            }
        }
    }

    /// <summary>Keeps one now and then.</summary>
    public void Store(Bookmark? bookmark)
    {
        if (bookmark?.Input.Time >= _bookmarkDue)
        {
            _bookmarkDue = bookmark.Input.Time + PartialReplay.BookmarkSeconds;
            _writes.Add("REPLACE INTO bookmarks VALUES ($1, $2)", (long)(bookmark.Input.Time * 1e6), PendingWrites.Json(bookmark));
        }
    }

    /// <summary>Stores revolutions and events that InfluxDB is not to get by its queue.</summary>
    public void Store(IReadOnlyList<Revolution> revolutions, IEnumerable<BenchEvent> events)
    {
        _revolutions.Add(_revolutions.Number(revolutions));
        foreach (var (time, kind, text) in events)
        {
            _writes.Add("INSERT INTO events VALUES (NULL, $1, $2, $3)", double.IsFinite(time) ? time : 0, kind, text);
        }
    }

    /// <summary>With the next commit, the run has ended. One that has ended already keeps its state.</summary>
    public void End(RunState state, string? problem) =>
        _writes.Add("UPDATE run SET state = $1, problem = $2 WHERE state = 'recording'", state.ToString().ToLowerInvariant(), problem);

    /// <summary>With the next commit, the run has no revolutions, and counts as queued for InfluxDB up to this time.</summary>
    public void ClearResults(double queuedUntil) => _writes.Add(
        "DELETE FROM revolutions; DELETE FROM outline; DELETE FROM bookmarks; UPDATE run SET results_complete = 0, queued_until_s = $1",
        queuedUntil);

    /// <summary>With the next commit, the stored results cover every raw sample.</summary>
    public void CompleteResults()
    {
        StoreTracking();
        _writes.Add("UPDATE run SET results_complete = 1, results_by = $1", RunSetup.ThisSoftware);
    }

    /// <summary>With the next commit, the run has this correction or none, and nothing that followed from the set-up before.</summary>
    public void Correct(Correction? correction) => _writes.Add(
        $"""
        UPDATE run SET corrected_at = $1, corrected_configuration = $2, corrected_calibration = $3, results_complete = 0, summary = NULL;
        DELETE FROM events WHERE kind IN ('{EventKind.Alarm}', '{EventKind.AlarmCleared}', '{EventKind.Jump}')
        """,
        correction?.MadeAt.ToString("O"),
        correction is null ? null : StoredSetup.Write(correction.Configuration),
        correction is null ? null : PendingWrites.Json(correction.Configuration.Calibration));

    /// <summary>What whoever uses the run's numbers must be told about the log that it came from.</summary>
    public void Warn(IEnumerable<string> warnings) => _writes.Add("UPDATE run SET warnings = $1", PendingWrites.Json(warnings));

    /// <param name="duration">The run's length so far, in s. Null keeps it.</param>
    /// <exception cref="IOException">The file is as the last commit left it, and all that was added since is still pending.</exception>
    public void Commit(double? duration = null)
    {
        if (!File.Exists(FilePath))
        {
            // Outside Windows, writes to it would go on succeeding, and be lost.
            throw new FileNotFoundException($"{FilePath} was deleted or moved.");
        }

        _database.InTransaction(() =>
        {
            Samples.Write(_database);
            _writes.Execute(_database);
            _database.Execute(
                "UPDATE run SET duration_s = coalesce($1, duration_s), revolutions = $2, summary = coalesce($3, summary)",
                duration,
                Revolutions,
                _summary);
        });
        _summary = null;
        _writes.Clear();
        Samples.Committed(_writes);
    }

    public void Dispose()
    {
        _database.Dispose();
        _lock.Dispose();
    }

    private void StoreTracking() => _writes.Add("REPLACE INTO tracking VALUES (1, $1)", PendingWrites.Json(_tracking));

    private static RunWriter Locked(string path, Func<FileStream, RunWriter> open)
    {
        var held = FileLock.TakeRun(path);
        try
        {
            return open(held);
        }
        catch
        {
            held.Dispose();
            throw;
        }
    }
}
