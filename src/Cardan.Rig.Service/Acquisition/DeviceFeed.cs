using Cardan.Rig.Drivers;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Acquisition;

/// <summary>
/// Takes one device's rows on its reader thread. Recorder and analysis each have a ring, so neither can hold up the other.
/// </summary>
/// <param name="announce">Takes an event's kind and text.</param>
internal sealed class DeviceFeed(IDevice device, int ringWords, Doorbell analysis, Action<string, string> announce) : ISampleSink
{
    private long _rows;
    private long _published;
    private byte _outages;

    public IDevice Device => device;

    public RowRing ToRecorder { get; } = new(ringWords);

    public RowRing ToAnalysis { get; } = new(ringWords);

    /// <summary>Every row with a lower number is visible in each ring, or was dropped by it.</summary>
    public long Published => Volatile.Read(ref _published);

    public void Add(int source, long tick, long arrival, ReadOnlySpan<double> values)
    {
        var header = new RowHeader(_rows++, _outages, (byte)source);
        // A consumer finds what was dropped by the rows' numbers.
        _ = ToRecorder.TryAdd(header, tick, arrival, values);
        _ = ToAnalysis.TryAdd(header, tick, arrival, values);
    }

    public void Flush()
    {
        if (_rows != _published)
        {
            ToRecorder.Publish();
            ToAnalysis.Publish();
            Volatile.Write(ref _published, _rows);
            analysis.Ring();
        }
    }

    /// <summary>Rows may be missing before the next, if there have been any. For the reader's thread.</summary>
    public void MarkGap()
    {
        if (_rows > 0)
        {
            _outages++;
        }
    }

    public void Lost(string reason)
    {
        Flush();
        if (device.Sources.Count == 1)
        {
            // On a bus the other units may go on, and each poll's own time shows any hole.
            _outages++;
        }

        var port = device.Health.Port;
        announce(EventKind.DeviceLost, reason.Contains(port, StringComparison.Ordinal) ? reason : $"{port}: {reason}");
    }

    public void Restored() => announce(EventKind.DeviceRestored, $"{device.Health.Port} delivers samples again.");
}
