namespace Cardan.Core.Timing;

/// <summary>
/// The line under a device's recent lags (arrival minus device time). Latency only ever adds to a lag,
/// so that line is the device's clock as the host sees it.
/// </summary>
internal sealed class ArrivalEnvelope
{
    private const int MaxPoints = 240;

    private readonly List<(double Time, double Lag)> _points = new(MaxPoints);
    private readonly List<(double Time, double Lag)> _hull = new(MaxPoints);

    public int Count => _points.Count;

    public double Slope { get; private set; }

    /// <summary>The smallest lag of all.</summary>
    public double MinLag { get; private set; }

    private (double Time, double Lag) Pivot { get; set; }

    public double LagAt(double time) => Pivot.Lag + Slope * (time - Pivot.Time);

    public void Clear() => _points.Clear();

    public void Add(double time, double lag)
    {
        if (_points.Count == MaxPoints)
        {
            _points.RemoveAt(0);
        }

        _points.Add((time, lag));
        _hull.Clear();
        var middle = 0.0;
        MinLag = lag;
        foreach (var point in _points)
        {
            while (_hull.Count >= 2 && Rise(_hull[^2], _hull[^1]) >= Rise(_hull[^1], point))
            {
                _hull.RemoveAt(_hull.Count - 1);
            }

            _hull.Add(point);
            middle += point.Time / _points.Count;
            MinLag = Math.Min(MinLag, point.Lag);
        }

        // Of all lines under the points, the hull's edge beneath their mean time is the nearest to them.
        var edge = 0;
        while (edge + 2 < _hull.Count && _hull[edge + 1].Time < middle)
        {
            edge++;
        }

        (Pivot, Slope) = (_hull[edge], _hull.Count < 2 ? 0 : Rise(_hull[edge], _hull[edge + 1]));
    }

    private static double Rise((double Time, double Lag) from, (double Time, double Lag) to) => (to.Lag - from.Lag) / (to.Time - from.Time);
}
