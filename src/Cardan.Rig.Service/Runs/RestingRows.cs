using System.Runtime.InteropServices;
using Cardan.Core.Sampling;

namespace Cardan.Rig.Service.Runs;

/// <summary>One source's rows, gathered for as long as its shafts stand still.</summary>
internal sealed class RestingRows(Source source)
{
    // An encoder that rests on an edge flickers by a count either way.
    private const int MaxReadings = 3;

    // No time moves further than a USB bridge delays it. A hole, a clock's wrap or a reboot does, and so stays exact.
    private const long MaxShiftNs = 20_000_000;

    // Rows that waited longer, as for a stalled disk, could lie further back than a reader looks.
    private const long MaxSpanNs = (long)((RawBlock.MaxRestingSeconds - 2) * 1e9);

    private readonly List<long> _ticks = [];
    private readonly List<long> _arrivals = [];
    private readonly List<double>[] _values = [.. source.Channels.Select(_ => new List<double>())];
    private readonly HashSet<double>[] _readings = [.. source.Channels.Select(_ => new HashSet<double>())];
    private long _firstRow;

    public bool AtRest { get; private set; } = true;

    public int Count => _ticks.Count;

    public long SpanNs => Count == 0 ? 0 : _arrivals[^1] - _arrivals[0];

    /// <summary>Whether evenly spaced times can stand for the real ones.</summary>
    public bool IsEven
    {
        get
        {
            var times = source.Clock == ClockKind.None ? _arrivals : _ticks;
            var step = Count < 2 ? 0 : Step(times[0], times[^1]);
            var allowed = source.Clock == ClockKind.None ? 2 * MaxShiftNs : MaxShiftNs;
            return SpanNs <= MaxSpanNs && times.Index().All(row => Math.Abs(row.Item - times[0] - row.Index * step) <= allowed);
        }
    }

    public void Add(long firstRow, SampleBlock block)
    {
        AtRest = AtRest && !block.FollowsGap && Count + block.Count <= RawBlock.MaxRestingRows && ShaftsRest(block);
        if (!AtRest)
        {
            return;
        }

        _firstRow = Count == 0 ? firstRow : _firstRow;
        _ticks.AddRange(block.Ticks);
        _arrivals.AddRange(block.Arrivals);
        for (var channel = 0; channel < _values.Length; channel++)
        {
            _values[channel].AddRange(block.Values(channel));
        }
    }

    /// <summary>With evenly spaced times. The rows are of no use afterwards.</summary>
    public byte[] Encode(ColumnWriter columns, int sourceNumber)
    {
        SpaceEvenly(_ticks, _ticks[0], _ticks[^1]);
        var (first, last) = LeastDelayedEnds();
        SpaceEvenly(_arrivals, first, last);
        return RawBlock.EncodeResting(columns, sourceNumber, _firstRow, _ticks, _arrivals, _values);
    }

    public void Clear()
    {
        AtRest = true;
        _ticks.Clear();
        _arrivals.Clear();
        Array.ForEach(_values, values => values.Clear());
        Array.ForEach(_readings, readings => readings.Clear());
    }

    private bool ShaftsRest(SampleBlock block)
    {
        for (var channel = 0; channel < _readings.Length; channel++)
        {
            if (source.Channels[channel].Quantity is not (Quantity.Input or Quantity.Output))
            {
                continue;
            }

            foreach (var value in block.Values(channel))
            {
                if (_readings[channel].Add(value) && _readings[channel].Count > MaxReadings)
                {
                    return false;
                }
            }
        }

        return true;
    }

    // The analysis ties a device's clock to the host's by the rows that were delayed least, so the line goes through those.
    private (long First, long Last) LeastDelayedEnds()
    {
        var (first, last) = (_arrivals[0], _arrivals[^1]);
        if (Count < 8)
        {
            return (first, last);
        }

        var step = (double)(last - first) / (Count - 1);
        var (early, late) = (0, Count - 1);
        // The second pass goes by the pace that the first has found.
        for (var pass = 0; pass < 2; pass++)
        {
            early = Enumerable.Range(0, Count / 4).MinBy(row => _arrivals[row] - row * step);
            late = Enumerable.Range(Count - Count / 4, Count / 4).MinBy(row => _arrivals[row] - row * step);
            step = (double)(_arrivals[late] - _arrivals[early]) / (late - early);
        }

        return (_arrivals[early] - (long)(early * step), _arrivals[late] + (long)((Count - 1 - late) * step));
    }

    private double Step(long first, long last) => (double)(last - first) / (Count - 1);

    // One whole step for all rows packs to nothing, and puts the last row out by under a nanosecond for each before it.
    private void SpaceEvenly(List<long> times, long first, long last)
    {
        var step = Count < 2 ? 0 : (long)Step(first, last);
        var span = CollectionsMarshal.AsSpan(times);
        for (var row = 0; row < span.Length; row++)
        {
            span[row] = first + row * step;
        }
    }
}
