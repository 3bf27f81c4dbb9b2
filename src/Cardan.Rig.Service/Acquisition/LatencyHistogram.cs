using HdrHistogram;

namespace Cardan.Rig.Service.Acquisition;

/// <summary>How long samples took from the port's read to the analysis, since the service started. Quantiles are good to 1 %.</summary>
internal sealed record Latency(long Count, double MedianMs, double P99Ms, double MaxMs);

/// <summary>One thread adds and publishes; any thread may read the summary.</summary>
internal sealed class LatencyHistogram
{
    private const long MaxMicroseconds = 3_600_000_000;

    private readonly LongHistogram _microseconds = new(MaxMicroseconds, numberOfSignificantValueDigits: 2);
    private volatile Latency _published = new(0, 0, 0, 0);
    private long _count;

    public Latency Summary => _published with { Count = Volatile.Read(ref _count) };

    public void Add(ReadOnlySpan<long> arrivals, long now)
    {
        // The rows of one read share their arrival.
        for (var rest = arrivals; !rest.IsEmpty;)
        {
            var rows = rest.IndexOfAnyExcept(rest[0]) is >= 0 and var other ? other : rest.Length;
            _microseconds.RecordValueWithCount(Math.Clamp((now - rest[0]) / 1000, 0, MaxMicroseconds), rows);
            rest = rest[rows..];
        }

        Volatile.Write(ref _count, _count + arrivals.Length);
    }

    public void Publish()
    {
        if (_count > _published.Count)
        {
            _published = new(_count, Milliseconds(50), Milliseconds(99), Milliseconds(100));
        }
    }

    private double Milliseconds(double percentile) => _microseconds.GetValueAtPercentile(percentile) / 1e3;
}
