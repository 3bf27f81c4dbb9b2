using System.Text.Json;
using Cardan.Core.Comparison;
using Cardan.Core.Sampling;

namespace Cardan.Rig.Service.Runs;

/// <summary>Appends to one run, under its lock. What is added stays in memory until a commit makes all of it durable at once.</summary>
internal sealed class RunWriter : IDisposable
{
    private readonly FileStream _lock;
    private readonly RunDatabase _database;
    private readonly bool _feedsInflux;
    private readonly ColumnWriter _columns = new();
    private readonly long[] _rows;
    private readonly List<RawBlock> _blocks = [];
    private readonly List<Revolution> _openRevolutions = [];
    private readonly List<(string Sql, object?[] Arguments)> _statements = [];
    private long _lastBlockKey = long.MinValue;

    private RunWriter(FileStream held, string path, RunSetup setup)
    {
        (_lock, _database) = (held, RunDatabase.OpenToWrite(path));
        (_feedsInflux, _rows) = (setup.Configuration.Influx.Enabled, new long[setup.Sources.Count]);
    }

    public string FilePath => _database.FilePath;

    public long SizeBytes => _database.SizeBytes;

    /// <summary>Added through this writer.</summary>
    public long Samples => _rows.Sum();

    /// <summary>In the run.</summary>
    public long Revolutions { get; private set; }

    public bool HasPending => _blocks.Count + _statements.Count > 0;

    public static RunWriter Create(string path, RunSetup setup, string name, string notes) => Locked(path, held =>
    {
        RunDatabase.Create(path, database =>
        {
            setup.Write(database);
            database.Execute("INSERT INTO run VALUES ($1, $2, 'recording', NULL, 0, 0, 0, 0, 0, NULL, NULL)", name, notes);
        });
        return new(held, path, setup);
    });

    /// <summary>Opens a run that has ended, to add the results that it lacks.</summary>
    public static RunWriter Resume(string path, RunSetup setup, long revolutions) =>
        Locked(path, held => new(held, path, setup) { Revolutions = revolutions });

    public void Add(int source, SampleBlock block)
    {
        _blocks.Add(RawBlock.Encode(_columns, source, _rows[source], block));
        _rows[source] += block.Count;
    }

    /// <exception cref="ArgumentException">A result is not a finite number. Nothing was added.</exception>
    public void Add(RunResults results)
    {
        var summary = results.Summary is null ? null : Json(results.Summary);
        Revolution[] revolutions = [.. results.Revolutions.Select((revolution, i) => revolution with { Number = Revolutions + 1 + i })];
        if (_feedsInflux && results.Points > 0)
        {
            var motion = results.Motion;
            Queue(
                "INSERT INTO outbox SELECT queued_points + $1, $1, $2, $3, $4 FROM run",
                results.Points, Json(revolutions), Json(results.Events), motion.Encode());
            Queue(
                "UPDATE run SET queued_points = queued_points + $1, queued_until_s = coalesce($2, queued_until_s)",
                results.Points, motion.Count > 0 ? motion[MotionColumn.Time][^1] : null);
        }

        AddRevolutions(revolutions);
        foreach (var (time, kind, text) in results.Events)
        {
            Queue("INSERT INTO events VALUES (NULL, $1, $2, $3)", double.IsFinite(time) ? time : 0, kind, text);
        }

        if (summary is not null)
        {
            Queue("UPDATE run SET summary = $1", summary);
        }
    }

    /// <summary>With the next commit, the run has ended. One that has ended already keeps its state.</summary>
    public void End(RunState state, string? problem) =>
        Queue("UPDATE run SET state = $1, problem = $2 WHERE state = 'recording'", state.ToString().ToLowerInvariant(), problem);

    /// <summary>With the next commit, the stored results cover every raw sample.</summary>
    public void CompleteResults() => Queue("UPDATE run SET results_complete = 1");

    /// <param name="duration">The run's length so far, in s. Null keeps it.</param>
    /// <exception cref="IOException">The file is as the last commit left it, and this writer is of no more use.</exception>
    public void Commit(double? duration = null)
    {
        if (!File.Exists(FilePath))
        {
            // Outside Windows, writes to it would go on succeeding, and be lost.
            throw new IOException($"{FilePath} was deleted or moved.");
        }

        _database.InTransaction(() =>
        {
            foreach (var block in _blocks.OrderBy(block => block.FirstArrival))
            {
                _lastBlockKey = Math.Max(_lastBlockKey + 1, block.FirstArrival / 1000);
                _database.Execute("INSERT INTO blocks VALUES ($1, $2)", _lastBlockKey, block.Data);
            }

            _statements.ForEach(statement => _database.Execute(statement.Sql, statement.Arguments));
            _database.Execute(
                "UPDATE run SET duration_s = coalesce($1, duration_s), samples = samples + $2, revolutions = $3",
                duration, _blocks.Sum(block => (long)block.Rows), Revolutions);
        });
        _blocks.Clear();
        _statements.Clear();
    }

    public void Dispose()
    {
        _database.Dispose();
        _lock.Dispose();
    }

    private static RunWriter Locked(string path, Func<FileStream, RunWriter> open)
    {
        var held = FileLock.TryTake(FileLock.Of(path), FileOptions.DeleteOnClose)
            ?? throw new IOException($"{path}: another cardan is writing this run.");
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

    // The last block is written again as it grows, since a few revolutions on their own do not compress.
    private void AddRevolutions(Revolution[] revolutions)
    {
        for (var i = 0; i < revolutions.Length; i++)
        {
            _openRevolutions.Add(revolutions[i]);
            var full = _openRevolutions.Count == RevolutionBlock.MaxRevolutions;
            if (full || i == revolutions.Length - 1)
            {
                Queue(
                    "REPLACE INTO revolutions VALUES ($1, $2)",
                    (long)(_openRevolutions[0].Time * 1e6),
                    RevolutionBlock.Encode(_columns, _openRevolutions));
            }

            if (full)
            {
                _openRevolutions.Clear();
            }
        }

        Revolutions += revolutions.Length;
    }

    private void Queue(string sql, params object?[] arguments) => _statements.Add((sql, arguments));

    private static string Json<T>(T value) => JsonSerializer.Serialize(value, JsonFormat.Compact);
}
