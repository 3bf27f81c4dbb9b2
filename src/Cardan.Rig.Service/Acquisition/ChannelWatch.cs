using Cardan.Core.Sampling;
using Cardan.Rig.Service.Configuration;

namespace Cardan.Rig.Service.Acquisition;

/// <summary>What a channel shows now, in its unit, before any reversal, zero or calibration.</summary>
/// <param name="Channel"><c>input</c>, <c>output</c>, <c>angle1</c>, … or <c>torque</c>.</param>
/// <param name="Value">As the device sent it.</param>
/// <param name="Unwrapped">With the wraps counted since the device was first read, by the protocol's or the configured modulus.</param>
/// <param name="Min">The lowest value so far. With the highest, it shows where a counter wraps.</param>
/// <param name="AgeSeconds">Since it arrived.</param>
internal sealed record ChannelReading(
    string Channel, string Port, ChannelUnit Unit, double Value, double Unwrapped, double Min, double Max, double AgeSeconds);

/// <summary>Follows one channel's values, on the analysis thread. Any thread may read the latest.</summary>
internal sealed class ChannelWatch(Source source, int column)
{
    private const double ThirtyTwoBits = 4294967296;

    private readonly Channel _channel = source.Channels[column];
    private double _last = double.NaN;
    private double _wrapped;
    private double _min = double.PositiveInfinity;
    private double _max = double.NegativeInfinity;
    private volatile Latest? _latest;
    private long _arrival;

    public Source Source => source;

    public void Add(SampleBlock block, long origin, ChannelsSettings encoders)
    {
        var modulus = RawModulus(encoders);
        foreach (var value in block.Values(column))
        {
            if (Math.Abs(value - _last) > modulus / 2)
            {
                _wrapped -= modulus * Math.Round((value - _last) / modulus);
            }

            _last = value;
            _min = value < _min ? value : _min;
            _max = value > _max ? value : _max;
        }

        _arrival = origin + block.Arrivals[^1];
    }

    public void Publish()
    {
        if (!double.IsNaN(_last) && _latest?.Arrival != _arrival)
        {
            var low = Scaled(_channel.Scale < 0 ? _max : _min);
            var high = Scaled(_channel.Scale < 0 ? _min : _max);
            _latest = new(new(_channel.Name, source.Name, _channel.Unit, Scaled(_last), Scaled(_last + _wrapped), low, high, 0), _arrival);
        }
    }

    /// <summary>Null before the first value.</summary>
    public ChannelReading? Read(long now) =>
        _latest is { } latest ? latest.Reading with { AgeSeconds = (now - latest.Arrival) * 1e-9 } : null;

    private double Scaled(double raw) => raw * _channel.Scale + _channel.Offset;

    private double RawModulus(ChannelsSettings encoders)
    {
        if (_channel.Quantity is not (Quantity.Input or Quantity.Output))
        {
            return double.PositiveInfinity;
        }

        var encoder = _channel.Quantity == Quantity.Input ? encoders.Input : encoders.Output;
        return _channel.Unit switch
        {
            ChannelUnit.Counts => Math.Min(_channel.Wrap ?? ThirtyTwoBits, encoder.Wrap ?? ThirtyTwoBits),
            ChannelUnit.Degrees => 360 / Math.Abs(_channel.Scale),
            ChannelUnit.Radians => Math.Tau / Math.Abs(_channel.Scale),
            _ => 1 / Math.Abs(_channel.Scale),
        };
    }

    private sealed record Latest(ChannelReading Reading, long Arrival);
}
