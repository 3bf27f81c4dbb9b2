using Cardan.Core.Sampling;

namespace Cardan.Core.Timing;

/// <summary>
/// Makes the bench's rows from the shafts' rows, and joins break angles and torque to them. A sensor on another device is
/// interpolated on the host's clock; the shafts wait a little for it, and go on without it when it is silent.
/// </summary>
internal sealed class SensorJoin : IRowStage
{
    private const double LongestWait = 3.5;
    private const double LongestGap = 1.5;

    // No shaft carries more, in N·m, and the squares of absurd values would overflow.
    private const double MaxTorque = 1e12;

    private readonly ChannelMap _map;
    private readonly int _inputColumn;
    private readonly DamageLog _damage;
    private readonly IRowStage _next;
    private readonly RowQueue _rows;
    private readonly Feed?[] _feeds;
    private readonly double[] _held;
    private readonly Queue<(long Row, Break Cause)> _breaks = new();
    private long _released;

    public SensorJoin(IReadOnlyList<Source> sources, ChannelMap map, IReadOnlyList<double> breakAngles, DamageLog damage, IRowStage next)
    {
        _map = map;
        _damage = damage;
        _next = next;
        _rows = new RowQueue(map.Width);
        _inputColumn = map.ShaftsShareSource ? map.Input.Column : SourceColumn.FirstValue + sources[map.Output.Source].Channels.Count;
        _feeds = new Feed?[sources.Count];
        _held = new double[map.Sensors.Count];
        foreach (var (n, place) in map.Sensors.Index())
        {
            _held[n] = place.Channel.Quantity == Quantity.Torque ? double.NaN : breakAngles[place.Channel.Joint - 1];
            if (place.Source != map.Output.Source)
            {
                _feeds[place.Source] ??= new Feed(this, new RowQueue(SourceColumn.FirstValue + sources[place.Source].Channels.Count));
            }
        }
    }

    /// <summary>The stage that takes another source's sensor rows, and then passes them to <paramref name="next"/>.</summary>
    public IRowStage? FeedOf(int source, IRowStage? next)
    {
        _feeds[source]?.Next = next;
        return _feeds[source] ?? next;
    }

    public void Add(Rows rows)
    {
        var added = _rows.Grow(rows.Count);
        rows[SourceColumn.Host].CopyTo(added[BenchColumn.Time]);
        rows[_inputColumn].CopyTo(added[BenchColumn.Input]);
        rows[_map.Output.Column].CopyTo(added[BenchColumn.Output]);
        for (var n = 0; n < _map.Sensors.Count; n++)
        {
            if (_map.Sensors[n].Source == _map.Output.Source)
            {
                rows[_map.Sensors[n].Column].CopyTo(added[BenchColumn.FirstSensor + n]);
            }
        }

        Release();
    }

    public void End(Break cause)
    {
        _breaks.Enqueue((_released + _rows.Count, cause));
        Release();
    }

    /// <summary>Gives out the rows that wait for a sensor, once no more can come.</summary>
    public void Complete() => Release(_rows.Count);

    private void Release()
    {
        var count = _rows.Count;
        foreach (var feed in _feeds)
        {
            if (feed is not null && count > 0)
            {
                var known = feed.Rows.Count > 0 ? feed.Rows[SourceColumn.Host][^1] : double.NegativeInfinity;
                count = Math.Min(count, _rows.CountBelow(BenchColumn.Time, Math.Max(known, _rows[BenchColumn.Time][^1] - LongestWait)));
            }
        }

        Release(count);
    }

    private void Release(int available)
    {
        while (true)
        {
            while (_breaks.TryPeek(out var due) && due.Row == _released)
            {
                _next.End(_breaks.Dequeue().Cause);
            }

            var count = _breaks.TryPeek(out var ahead) ? (int)Math.Min(available, ahead.Row - _released) : available;
            if (count == 0)
            {
                return;
            }

            var rows = _rows.All.Slice(0, count);
            for (var n = 0; n < _map.Sensors.Count; n++)
            {
                Fill(n, rows[BenchColumn.Time], rows[BenchColumn.FirstSensor + n]);
            }

            _next.Add(rows);
            _rows.Drop(count);
            (_released, available) = (_released + count, available - count);
        }
    }

    private void Fill(int sensor, ReadOnlySpan<double> times, Span<double> values)
    {
        var (source, column, channel) = _map.Sensors[sensor];
        var feed = _feeds[source]?.Rows;
        var unit = channel.Unit == ChannelUnit.Degrees ? Math.PI / 180 : 1;
        var after = feed?.CountBelow(SourceColumn.Host, times[0]) ?? 0;
        for (var i = 0; i < values.Length; i++)
        {
            var value = ((feed is null ? values[i] : Between(feed, column, times[i], ref after)) * channel.Scale + channel.Offset) * unit;
            if (channel.Quantity == Quantity.Torque)
            {
                values[i] = Math.Abs(value) < MaxTorque ? value : double.NaN;
            }
            else if (Math.Abs(value) < Math.PI / 2)
            {
                values[i] = _held[sensor] = value;
            }
            else
            {
                values[i] = _held[sensor];
                _damage.Notice(
                    Codes.Sensor,
                    channel.Name,
                    $"The channel {channel.Name} was at times missing, or 90° or more. Theory there keeps the angle that it had.");
            }
        }
    }

    private static double Between(RowQueue feed, int column, double time, ref int after)
    {
        var times = feed[SourceColumn.Host];
        var values = feed[column];
        while (after < times.Length && times[after] < time)
        {
            after++;
        }

        var before = after > 0 && time - times[after - 1] <= LongestGap;
        var later = after < times.Length && times[after] - time <= LongestGap;
        return before && later
            ? double.Lerp(values[after - 1], values[after], (time - times[after - 1]) / (times[after] - times[after - 1]))
            : before ? values[after - 1]
            : later ? values[after]
            : double.NaN;
    }

    private sealed record Feed(SensorJoin Join, RowQueue Rows) : IRowStage
    {
        // Longer than the shafts' rows can be held back.
        private const double Memory = 20;

        public IRowStage? Next { get; set; }

        public void Add(Rows rows)
        {
            Rows.Append(rows);
            Rows.Drop(Rows.CountBelow(SourceColumn.Host, rows[SourceColumn.Host][0] - Memory));
            Join.Release();
            Next?.Add(rows);
        }

        public void End(Break cause) => Next?.End(cause);
    }
}
