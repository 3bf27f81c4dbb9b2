using Cardan.Core.Comparison.Tallies;

namespace Cardan.Core.Comparison.Identification;

/// <summary>The hypothesis that something which should be constant follows one other quantity, as a straight line.</summary>
/// <param name="Change">How much the line changes over the run.</param>
/// <param name="Left">The RMS of what it leaves.</param>
internal sealed record TrackFit(Estimate Slope, double Change, double Left)
{
    // Any line goes near to fewer points.
    private const int MinPoints = 8;

    // Of the RMS. A random staircase of 40 steps is not this straight.
    private const double MaxLeft = 0.1;

    /// <summary>Null unless it removes the misfit.</summary>
    /// <param name="noise">What may be left in any case.</param>
    public static TrackFit? Of(IReadOnlyList<TrackPoint> points, Func<TrackPoint, double> x, Func<TrackPoint, double> y, double noise)
    {
        var (xs, ys) = (new List<double>(), new List<double>());
        foreach (var point in points.Where(point => double.IsFinite(x(point))))
        {
            xs.Add(x(point));
            ys.Add(y(point));
        }

        if (xs.Count < MinPoints)
        {
            return null;
        }

        var (meanX, meanY) = (xs.Average(), ys.Average());
        var (xx, xy, yy) = (0.0, 0.0, 0.0);
        for (var i = 0; i < xs.Count; i++)
        {
            xx += (xs[i] - meanX) * (xs[i] - meanX);
            xy += (xs[i] - meanX) * (ys[i] - meanY);
            yy += (ys[i] - meanY) * (ys[i] - meanY);
        }

        var slope = xy / xx;
        var left = Math.Sqrt(Math.Max(0, yy - slope * xy) / xs.Count);
        var whole = Math.Sqrt(yy / xs.Count);

        // Noise in x flattens a line by as much as the two regressions differ.
        var error = double.Hypot(left / Math.Sqrt(xx), (yy / xy - slope) / 2);
        return left <= MaxLeft * whole + noise && left < whole / 2
            ? new(new(slope, error), Math.Abs(slope) * (xs.Max() - xs.Min()), left)
            : null;
    }
}
