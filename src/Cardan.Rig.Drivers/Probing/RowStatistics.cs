using Cardan.Core.Sampling;
using MathNet.Numerics.Statistics;

namespace Cardan.Rig.Drivers.Probing;

/// <summary>The rate, jitter and values of one source's rows.</summary>
internal sealed class RowStatistics(Source source) : ISampleSink
{
    private readonly RunningStatistics _steps = new();
    private readonly RunningStatistics[] _values = [.. source.Channels.Select(_ => new RunningStatistics())];
    private long _rowsInFirstDelivery;
    private long _firstArrival;
    private long _lastArrival;
    private long _lastTime;
    private long _longestPause;

    public long Rows { get; private set; }

    public string? Problem { get; private set; }

    public void Add(int index, long tick, long arrival, ReadOnlySpan<double> values)
    {
        var time = source.Clock == ClockKind.None ? arrival : tick;
        if (Rows++ == 0)
        {
            _firstArrival = arrival;
        }
        else if (time >= _lastTime)
        {
            // A step back is the clock's wrap or a reboot.
            _steps.Push(time - _lastTime);
            _longestPause = Math.Max(_longestPause, arrival - _lastArrival);
        }

        (_lastTime, _lastArrival, _rowsInFirstDelivery) = (time, arrival, arrival == _firstArrival ? Rows : _rowsInFirstDelivery);
        for (var n = 0; n < values.Length; n++)
        {
            _values[n].Push(values[n] * source.Channels[n].Scale + source.Channels[n].Offset);
        }
    }

    public void Flush()
    {
    }

    public void Lost(string reason) => Problem = reason;

    public void Restored()
    {
    }

    public ProbeReport Report(DeviceSettings device, long rejected) => new(
        device,
        Rows,
        rejected,
        _lastArrival > _firstArrival ? (Rows - _rowsInFirstDelivery) * 1e9 / (_lastArrival - _firstArrival) : null,
        _steps.Count > 1 ? _steps.StandardDeviation / 1e3 : null,
        source.Clock == ClockKind.Device,
        _longestPause / 1e6,
        [.. source.Channels.Zip(_values, (channel, values) => new ChannelRange(channel.Name, values.Minimum, values.Maximum))]);
}
