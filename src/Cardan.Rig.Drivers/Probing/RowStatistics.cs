using Cardan.Core.Sampling;
using MathNet.Numerics.Statistics;

namespace Cardan.Rig.Drivers.Probing;

/// <summary>The rate, jitter and values of one source's rows.</summary>
internal sealed class RowStatistics(Source source) : ISampleSink
{
    // What had waited in a buffer comes at once, and says nothing of the rate.
    private const long SettlingNs = 50_000_000;

    private readonly RunningStatistics _steps = new();
    private readonly RunningStatistics[] _values = [.. source.Channels.Select(_ => new RunningStatistics())];
    private readonly double[] _lastValues = new double[source.Channels.Count];
    private readonly int[] _rises = new int[source.Channels.Count];
    private (long Rows, long Arrival) _settled;
    private long _firstArrival;
    private long _lastArrival;
    private long _lastTime;
    private long _longestPause;

    public long Rows { get; private set; }

    public string? Problem { get; private set; }

    /// <summary>Called at the first row.</summary>
    public Action? Began { get; init; }

    /// <summary>Called if the device is lost before its first row.</summary>
    public Action? NeverBegan { get; init; }

    /// <summary>Whether the source has both shafts, and they count in opposite directions.</summary>
    private bool ShaftsOpposed => Shafts is [var (one, _), var (other, _)] && (long)_rises[one] * _rises[other] < -Rows;

    private (int Index, Channel Item)[] Shafts =>
        [.. source.Channels.Index().Where(each => each.Item.Quantity is Quantity.Input or Quantity.Output)];

    public void Add(int index, long tick, long arrival, ReadOnlySpan<double> values)
    {
        var time = source.Clock == ClockKind.None ? arrival : tick;
        if (Rows++ == 0)
        {
            _firstArrival = arrival;
            Began?.Invoke();
        }
        else if (time >= _lastTime && _lastArrival - _firstArrival > SettlingNs)
        {
            // A step back is the clock's wrap or a reboot.
            _steps.Push(time - _lastTime);
            _longestPause = Math.Max(_longestPause, arrival - _lastArrival);
        }

        (_lastTime, _lastArrival, _settled) = (time, arrival, arrival - _firstArrival <= SettlingNs ? (Rows, arrival) : _settled);
        for (var n = 0; n < values.Length; n++)
        {
            _values[n].Push(values[n] * source.Channels[n].Scale + source.Channels[n].Offset);
            (_rises[n], _lastValues[n]) = (_rises[n] + values[n].CompareTo(_lastValues[n]), values[n]);
        }
    }

    public void Flush()
    {
    }

    public void Lost(string reason)
    {
        Problem = reason;
        if (Rows == 0)
        {
            NeverBegan?.Invoke();
        }
    }

    public void Restored()
    {
    }

    public ProbeReport Report(DeviceSettings device, long rejected) => new(
        device,
        Rows,
        rejected,
        _lastArrival > _settled.Arrival ? (Rows - _settled.Rows) * 1e9 / (_lastArrival - _settled.Arrival) : null,
        _steps.Count > 1 ? _steps.StandardDeviation / 1e3 : null,
        source.Clock == ClockKind.Device,
        _longestPause / 1e6,
        [.. source.Channels.Zip(_values, (channel, values) => new ChannelRange(channel.Name, values.Minimum, values.Maximum))])
    {
        Warnings = [.. ShaftFaults()],
        Reversed = ShaftsOpposed ? Shafts.MinBy(shaft => _rises[shaft.Index]).Item.Name : null,
    };

    private IEnumerable<string> ShaftFaults()
    {
        foreach (var (n, channel) in Shafts.Where(shaft => _values[shaft.Index].Minimum == _values[shaft.Index].Maximum))
        {
            yield return $"The {channel.Name} stayed at {_values[n].Minimum}. If its shaft was turning, check the encoder's wiring.";
        }

        if (ShaftsOpposed)
        {
            yield return "The two shafts count in opposite directions. The configuration sets \"Reverse\" for the one that counts down.";
        }
    }
}
