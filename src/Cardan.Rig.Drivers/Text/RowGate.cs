namespace Cardan.Rig.Drivers.Text;

/// <summary>
/// Lets a device's rows through, and holds a doubtful one back until the rows after it show what it is: the first line of
/// a connection, a line that began with noise, or one of another shape than the rest. Order and arrival times are kept.
/// </summary>
internal sealed class RowGate(ColumnLayout layout, ISampleSink sink, int source)
{
    private const int Capacity = 8;

    private readonly Row[] _held = new Row[Capacity];
    private readonly double[] _heldValues = new double[Capacity * layout.Channels.Count];
    private readonly int _channels = layout.Channels.Count;
    private int _count;
    private int? _shape;
    private long _passed;
    private long _refused;

    public long Passed => Volatile.Read(ref _passed);

    public long Refused => Volatile.Read(ref _refused);

    /// <summary>Takes a row that needs no witness.</summary>
    public void Pass(long tick, long arrival, ReadOnlySpan<double> values)
    {
        Release(_shape);
        Deliver(tick, arrival, values);
    }

    public void Offer(in Row row, ReadOnlySpan<double> values)
    {
        if (_count == 0 && row.Shape == _shape && !row.MayBeCut)
        {
            Deliver(row.Tick, row.Arrival, values);
            return;
        }

        if (_count == Capacity)
        {
            Decide(0, _shape);
            Array.Copy(_held, 1, _held, 0, --_count);
            Array.Copy(_heldValues, _channels, _heldValues, 0, _count * _channels);
        }

        values.CopyTo(_heldValues.AsSpan(_count * _channels));
        _held[_count++] = row;
        var (alike, undecided) = (0, false);
        for (var n = 0; n < _count; n++)
        {
            alike += _held[n].Shape == row.Shape ? 1 : 0;
            undecided |= _held[n].Shape == row.Shape && IsWhole(n) is null;
        }

        // Two rows set the shape, and it takes three to change it.
        if (!undecided && alike >= (row.Shape == _shape ? 1 : _shape is null ? 2 : 3))
        {
            Release(_shape = row.Shape);
        }
    }

    public void Refuse() => Volatile.Write(ref _refused, _refused + 1);

    /// <summary>No more witnesses will come: decides on what is held, and starts afresh.</summary>
    public void End()
    {
        Release(_shape ?? (_count > 0 ? _held[_count - 1].Shape : null));
        _shape = null;
    }

    private void Release(int? shape)
    {
        for (var n = 0; n < _count; n++)
        {
            Decide(n, shape);
        }

        _count = 0;
    }

    private void Decide(int held, int? shape)
    {
        if (_held[held].Shape == shape && IsWhole(held) is true)
        {
            Deliver(_held[held].Tick, _held[held].Arrival, _heldValues.AsSpan(held * _channels, _channels));
        }
        else
        {
            Refuse();
        }
    }

    /// <summary>Null while it takes more rows to tell.</summary>
    private bool? IsWhole(int held)
    {
        var row = _held[held];
        if (!row.MayBeCut)
        {
            return true;
        }

        LineStart? next = null;
        foreach (var later in _held.AsSpan((held + 1).._count))
        {
            if (later.Shape != row.Shape || later.MayBeCut)
            {
                continue;
            }

            if (next is not null)
            {
                return row.Start.LeadsTo(next.Value, later.Start, layout);
            }

            if (row.Start.Resembles(later.Start))
            {
                return true;
            }

            next = later.Start;
        }

        return null;
    }

    private void Deliver(long tick, long arrival, ReadOnlySpan<double> values)
    {
        sink.Add(source, tick, arrival, values);
        Volatile.Write(ref _passed, _passed + 1);
    }

    /// <summary>A row without its values.</summary>
    public readonly record struct Row(long Tick, long Arrival, int Shape, LineStart Start, bool MayBeCut);
}
