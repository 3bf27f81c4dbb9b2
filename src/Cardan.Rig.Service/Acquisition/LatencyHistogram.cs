namespace Cardan.Rig.Service.Acquisition;

/// <summary>
/// How long samples took from the port's read to the analysis, since the service started. Quantiles are rounded up to 0.05 ms.
/// </summary>
internal sealed record Latency(long Count, double MedianMs, double P99Ms, double MaxMs);

/// <summary>One thread adds; any thread may summarise.</summary>
internal sealed class LatencyHistogram
{
    private const long BucketNs = 50_000;

    private readonly long[] _counts = new long[2000];
    private long _highest;

    public void Add(ReadOnlySpan<long> arrivals, long now)
    {
        foreach (var arrival in arrivals)
        {
            _counts[Math.Clamp((now - arrival) / BucketNs, 0, _counts.Length - 1)]++;
        }

        _highest = Math.Max(_highest, now - arrivals[0]);
    }

    public Latency Summarize()
    {
        var total = _counts.Sum();
        double Quantile(double share)
        {
            var (bucket, below) = (0, _counts[0]);
            while (below < share * total && bucket < _counts.Length - 1)
            {
                below += _counts[++bucket];
            }

            return (bucket < _counts.Length - 1 ? Math.Min(_highest, (bucket + 1) * BucketNs) : _highest) / 1e6;
        }

        return new(total, Quantile(0.5), Quantile(0.99), _highest / 1e6);
    }
}
