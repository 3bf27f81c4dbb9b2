namespace Cardan.Core.Sampling;

/// <summary>
/// Raw rows of one source, as received: not unwrapped, scaled or checked. A block is filled, handed over and cleared again,
/// so a receiver copies what it keeps.
/// </summary>
public sealed class SampleBlock
{
    private readonly long[] _ticks;
    private readonly long[] _arrivals;
    private readonly double[] _values;

    /// <summary>Allocates a block for up to <paramref name="capacity"/> rows of up to <paramref name="channels"/> values.</summary>
    public SampleBlock(int channels, int capacity)
    {
        Channels = channels;
        _ticks = new long[capacity];
        _arrivals = new long[capacity];
        _values = new double[channels * capacity];
    }

    /// <summary>The most values in a row.</summary>
    public int Channels { get; }

    /// <summary>The most rows.</summary>
    public int Capacity => _ticks.Length;

    /// <summary>The number of rows. A writer that fills the spans itself sets it first.</summary>
    public int Count { get; set; }

    /// <summary>Whether no more rows fit.</summary>
    public bool IsFull => Count == Capacity;

    /// <summary>Rows may be missing before the first one, as after a reopened port or a full ring.</summary>
    public bool FollowsGap { get; set; }

    /// <summary>Each row's clock reading in ns, whatever unit the device prints. 0 for <see cref="ClockKind.None"/>.</summary>
    public Span<long> Ticks => _ticks.AsSpan(0, Count);

    /// <summary>When each row reached the host, in ns on its monotonic clock. 0 for <see cref="ClockKind.Logged"/>.</summary>
    public Span<long> Arrivals => _arrivals.AsSpan(0, Count);

    /// <summary>One channel's values, all finite. A double holds every count up to 2⁵³ exactly.</summary>
    public Span<double> Values(int channel) => _values.AsSpan(channel * Capacity, Count);

    /// <summary>Appends a row. The block must not be full.</summary>
    public void Add(long tick, long arrival, ReadOnlySpan<double> values)
    {
        var row = Count;
        _ticks[row] = tick;
        _arrivals[row] = arrival;
        for (var channel = 0; channel < values.Length; channel++)
        {
            _values[channel * _ticks.Length + row] = values[channel];
        }

        Count = row + 1;
    }

    /// <summary>Empties the block for its next use.</summary>
    public void Clear()
    {
        Count = 0;
        FollowsGap = false;
    }
}
