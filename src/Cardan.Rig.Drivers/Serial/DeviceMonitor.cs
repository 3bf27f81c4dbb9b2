namespace Cardan.Rig.Drivers.Serial;

/// <summary>Passes a device's rows on, notes when each source last gave one, and reports each outage once.</summary>
internal sealed class DeviceMonitor(ISampleSink sink, int sources) : ISampleSink
{
    private readonly long[] _lastRows = new long[sources];
    private readonly bool[] _missing = new bool[sources];
    private bool _inOutage;
    private long _received;
    private volatile string? _problem;

    public long Received => Volatile.Read(ref _received);

    public string? Problem { get => _problem; set => _problem = value; }

    public long LastRow(int source) => _lastRows[source];

    public void Add(int source, long tick, long arrival, ReadOnlySpan<double> values)
    {
        if (_missing[source])
        {
            _missing[source] = false;
            if (!_missing.Contains(true))
            {
                Restored();
            }
        }

        sink.Add(source, tick, arrival, values);
        _lastRows[source] = arrival;
        Volatile.Write(ref _received, _received + 1);
    }

    public void Flush() => sink.Flush();

    /// <summary>The whole device is lost.</summary>
    public void Lost(string reason)
    {
        Array.Fill(_missing, true);
        Lost(0, reason);
    }

    /// <summary>One source is lost. The outage lasts until every source has given a row again.</summary>
    public void Lost(int source, string reason)
    {
        (_missing[source], _problem) = (true, reason);
        if (!_inOutage)
        {
            _inOutage = true;
            sink.Flush();
            sink.Lost(reason);
        }
    }

    public void Restored()
    {
        (_inOutage, _problem) = (false, null);
        sink.Restored();
    }
}
