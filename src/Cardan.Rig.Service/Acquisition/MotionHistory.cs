using Cardan.Core.Comparison;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Acquisition;

/// <summary>
/// The latest per-sample results. The one writer never waits: a reader copies, then drops what was overwritten meanwhile.
/// </summary>
internal sealed class MotionHistory(int capacity = 1 << 17)
{
    private readonly double[] _values = new double[MotionRows.Columns * capacity];
    private readonly bool[] _gaps = new bool[capacity];
    private long _claimed;
    private long _written;

    /// <summary>The number of rows ever added.</summary>
    public long Written => Volatile.Read(ref _written);

    public void Add(MotionBlock motion)
    {
        for (var done = 0; done < motion.Count;)
        {
            var at = (int)(_written % capacity);
            var count = Math.Min(motion.Count - done, capacity - at);
            Interlocked.Exchange(ref _claimed, _written + count);
            for (var column = 0; column < MotionRows.Columns; column++)
            {
                motion[(MotionColumn)column].Slice(done, count).CopyTo(_values.AsSpan(column * capacity + at));
            }

            _gaps.AsSpan(at, count).Clear();
            _gaps[at] = done == 0 && motion.FollowsGap;
            Volatile.Write(ref _written, _written + count);
            done += count;
        }
    }

    /// <summary>The rows within so many seconds of the newest, and from a given row on.</summary>
    public MotionRows Last(double seconds, long firstRow)
    {
        // The margin gives the copy time to finish. A reader that is overtaken all the same tries again with less.
        for (var most = capacity - capacity / 8; most > 0; most /= 2)
        {
            var end = Written;
            var start = Math.Max(firstRow, end - most);
            if (start >= end)
            {
                break;
            }

            var rows = Copy(FirstAtOrAfter(TimeOf(end - 1) - seconds, start, end), end);
            Interlocked.MemoryBarrier();
            if (Volatile.Read(ref _claimed) - capacity <= start)
            {
                return rows;
            }
        }

        return MotionRows.Empty;
    }

    private double TimeOf(long row) => _values[(int)MotionColumn.Time * capacity + row % capacity];

    private long FirstAtOrAfter(double time, long low, long high)
    {
        while (low < high)
        {
            var middle = low + (high - low) / 2;
            (low, high) = TimeOf(middle) < time ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    private MotionRows Copy(long start, long end)
    {
        var (at, count) = ((int)(start % capacity), (int)(end - start));
        void Unroll<T>(ReadOnlySpan<T> ring, Span<T> target)
        {
            var first = Math.Min(count, capacity - at);
            ring.Slice(at, first).CopyTo(target);
            ring[..(count - first)].CopyTo(target[first..]);
        }

        var (values, gaps) = (GC.AllocateUninitializedArray<double>(MotionRows.Columns * count), new bool[count]);
        for (var column = 0; column < MotionRows.Columns; column++)
        {
            Unroll(_values.AsSpan(column * capacity, capacity), values.AsSpan(column * count));
        }

        Unroll<bool>(_gaps, gaps);
        return new(values, gaps);
    }
}
