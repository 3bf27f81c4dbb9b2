using Cardan.Core.Sampling;

namespace Cardan.Rig.Service.Runs;

/// <summary>
/// Shrinks a standstill after it has been stored. Most of a sample's bytes are the jitter of its times, which says nothing while
/// no shaft turns. So ten seconds of blocks are replaced by one for each source, with every value as it was and evenly spaced times.
/// </summary>
internal sealed class Standstill(IReadOnlyList<Source> sources)
{
    private const long StretchNs = 10_000_000_000;

    // So much stays exact beside any motion, which is as long as the analysis takes to learn the clocks.
    private const long GuardNs = 2_000_000_000;

    private readonly ColumnWriter _columns = new();
    private readonly RestingRows[] _rows = [.. sources.Select(source => new RestingRows(source))];
    private bool _guarded;
    private long _keyBefore;
    private Replacement? _ready;

    public void Add(int source, long firstRow, SampleBlock block) => _rows[source].Add(firstRow, block);

    /// <summary>Called after each commit, with the last key in the table.</summary>
    /// <returns>The last key that is taken or set aside.</returns>
    public long Committed(long lastKey, PendingWrites next)
    {
        if (!Array.TrueForAll(_rows, rows => rows.AtRest))
        {
            _guarded = false;
            _ready = null;
            return BeginStretch(lastKey);
        }

        var length = _rows.Max(rows => rows.SpanNs);
        if (length >= GuardNs && _ready is { } ready)
        {
            ready.Queue(next);
            _ready = null;
        }

        if (!_guarded && length >= GuardNs)
        {
            _guarded = true;
            return BeginStretch(lastKey);
        }

        if (length < StretchNs && _rows.Max(rows => rows.Count) < RawBlock.MaxRestingRows / 2)
        {
            return lastKey;
        }

        if (Array.TrueForAll(_rows, rows => rows.IsEven))
        {
            var blobs = _rows.Index().Where(each => each.Item.Count > 0).Select(each => each.Item.Encode(_columns, each.Index));
            _ready = new(_keyBefore, lastKey, [.. blobs]);
        }

        return BeginStretch(lastKey + sources.Count);
    }

    private long BeginStretch(long lastKey)
    {
        Array.ForEach(_rows, rows => rows.Clear());
        return _keyBefore = lastKey;
    }

    // The new blocks take the keys after the old ones, so a reader that is amid those still comes to all of the new.
    private sealed record Replacement(long KeyBefore, long LastKey, byte[][] Blobs)
    {
        public void Queue(PendingWrites writes)
        {
            writes.Add("DELETE FROM blocks WHERE time_us > $1 AND time_us <= $2", KeyBefore, LastKey);
            foreach (var (n, blob) in Blobs.Index())
            {
                writes.Add("INSERT INTO blocks VALUES ($1, $2)", LastKey + 1 + n, blob);
            }
        }
    }
}
