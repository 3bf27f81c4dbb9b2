namespace Cardan.Rig.Service.Influx;

/// <summary>Which runs have points waiting, and how many. Points that are known of but not yet counted count as one. Thread-safe.</summary>
internal sealed class Backlog
{
    private readonly Lock _lock = new();
    private readonly SortedDictionary<string, long> _points = new(StringComparer.Ordinal);
    private readonly HashSet<string> _grown = [];
    private int _expected;

    public long Pending
    {
        get
        {
            lock (_lock)
            {
                return Math.Max(_points.Values.Sum(), _expected + _grown.Count > 0 ? 1 : 0);
            }
        }
    }

    /// <summary>The runs that have points waiting, oldest first.</summary>
    public string[] Runs
    {
        get
        {
            lock (_lock)
            {
                return [.. _points.Keys];
            }
        }
    }

    /// <summary>Keeps <see cref="Pending"/> above 0 until the result is disposed.</summary>
    public IDisposable Expect()
    {
        Interlocked.Increment(ref _expected);
        return new Expectation(this);
    }

    public void MarkGrown(string run)
    {
        lock (_lock)
        {
            _grown.Add(run);
        }
    }

    /// <summary>The runs to count again.</summary>
    public string[] TakeGrown()
    {
        lock (_lock)
        {
            string[] grown = [.. _grown];
            _grown.Clear();
            Array.ForEach(grown, run => _points.TryAdd(run, 1));
            return grown;
        }
    }

    public void Set(string run, long points)
    {
        lock (_lock)
        {
            if (points == 0)
            {
                _points.Remove(run);
            }
            else
            {
                _points[run] = points;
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
