using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Influx;

/// <summary>Which runs have points waiting, and how many. Points that are known of but not yet counted count as one. Thread-safe.</summary>
internal sealed class Backlog
{
    private readonly Lock _lock = new();
    private readonly SortedDictionary<string, OutboxCount> _runs = new(StringComparer.Ordinal);
    private readonly Dictionary<string, long> _grown = [];
    private long _queued;
    private long _owed;
    private int _expected;

    public long Pending
    {
        get
        {
            lock (_lock)
            {
                return Math.Max(Queued + _owed, _expected + _grown.Count > 0 ? 1 : 0);
            }
        }
    }

    /// <summary>The points that take room on the disk.</summary>
    public long Queued
    {
        get
        {
            lock (_lock)
            {
                return _queued + _grown.Values.Sum();
            }
        }
    }

    /// <summary>The runs that have points to send now, oldest first.</summary>
    public string[] Runs
    {
        get
        {
            lock (_lock)
            {
                return [.. _runs.Where(run => run.Value.Ready).Select(run => run.Key)];
            }
        }
    }

    /// <summary>The runs that owe points which cannot be made yet.</summary>
    public string[] NotReady
    {
        get
        {
            lock (_lock)
            {
                return [.. _runs.Where(run => !run.Value.Ready).Select(run => run.Key)];
            }
        }
    }

    /// <summary>Keeps <see cref="Pending"/> above 0 until the result is disposed.</summary>
    public IDisposable Expect()
    {
        Interlocked.Increment(ref _expected);
        return new Expectation(this);
    }

    public void MarkGrown(string run, long points)
    {
        lock (_lock)
        {
            _grown[run] = _grown.GetValueOrDefault(run) + points;
        }
    }

    /// <summary>The runs to count again.</summary>
    public string[] TakeGrown()
    {
        lock (_lock)
        {
            string[] grown = [.. _grown.Keys];
            foreach (var (run, points) in _grown)
            {
                var count = _runs.GetValueOrDefault(run);
                Set(run, new(count.Queued + Math.Max(1, points), count.Owed, Ready: true));
            }

            _grown.Clear();
            return grown;
        }
    }

    public void Set(string run, OutboxCount count)
    {
        lock (_lock)
        {
            _runs.Remove(run, out var before);
            _queued += count.Queued - before.Queued;
            _owed += count.Owed - before.Owed;
            if (count.Points > 0)
            {
                _runs[run] = count;
            }
        }
    }

    private sealed class Expectation(Backlog backlog) : IDisposable
    {
        private int _disposed;

        public void Dispose()
        {
            if (Interlocked.Exchange(ref _disposed, 1) == 0)
            {
                Interlocked.Decrement(ref backlog._expected);
            }
        }
    }
}
