using Cardan.Core.Sampling;

namespace Cardan.Rig.Service.Runs;

/// <summary>A run's raw samples on their way to its <c>blocks</c> table.</summary>
/// <param name="standstill">Null stores every time exactly.</param>
internal sealed class SampleWriter(IReadOnlyList<Source> sources, Standstill? standstill)
{
    private readonly ColumnWriter _columns = new();
    private readonly long[] _rows = new long[sources.Count];
    private readonly List<RawBlock> _pending = [];
    private long _lastKey = long.MinValue;
    private long _lastKeyWritten;

    /// <summary>Added so far, committed or not.</summary>
    public long Rows => _rows.Sum();

    /// <summary>The blocks that no commit has stored yet.</summary>
    public IReadOnlyList<RawBlock> Pending => _pending;

    public long PendingBytes { get; private set; }

    public void Add(int source, SampleBlock block)
    {
        _pending.Add(RawBlock.Encode(_columns, source, _rows[source], block));
        standstill?.Add(source, _rows[source], block);
        _rows[source] += block.Count;
        PendingBytes += _pending[^1].Data.Length;
    }

    /// <summary>Inside a transaction, which <see cref="Committed"/> follows if it succeeds.</summary>
    public void Write(RunDatabase database)
    {
        _lastKeyWritten = _lastKey;
        foreach (var block in _pending.OrderBy(block => block.FirstArrival))
        {
            _lastKeyWritten = Math.Max(_lastKeyWritten + 1, block.FirstArrival / 1000);
            database.Execute("INSERT INTO blocks VALUES ($1, $2)", _lastKeyWritten, block.Data);
        }

        database.Execute("UPDATE run SET samples = samples + $1", _pending.Sum(block => (long)block.Rows));
    }

    /// <param name="next">Takes what the next commit is to do.</param>
    public void Committed(PendingWrites next)
    {
        _pending.Clear();
        PendingBytes = 0;
        _lastKey = standstill?.Committed(_lastKeyWritten, next) ?? _lastKeyWritten;
    }
}
