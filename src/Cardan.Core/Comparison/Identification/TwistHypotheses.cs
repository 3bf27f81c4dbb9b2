using Cardan.Core.Comparison.Tallies;

namespace Cardan.Core.Comparison.Identification;

/// <summary>What the mean twist and order 2's phase follow over a run. Each hypothesis is null unless it removes their change.</summary>
internal sealed class TwistHypotheses
{
    // Less is within what a coupling does as it warms.
    private static readonly double Negligible = Units.Radians(0.1);

    /// <param name="delay">Of the output's reading, where it is known: it makes a twist in proportion to the speed.</param>
    /// <param name="resolution">The coarser encoder's.</param>
    /// <param name="count">Its count, as configured.</param>
    public TwistHypotheses(TwistTrack track, double delay, double resolution, double count)
    {
        var points = track.Points;
        if (points.Count == 0)
        {
            return;
        }

        double Twist(TrackPoint point) => point.Twist + delay * point.Omega;
        TrackFit? Following(Func<TrackPoint, double> x) => TrackFit.Of(points, x, Twist, resolution / 4);

        Net = track.Gain + delay * (points[^1].Omega - points[0].Omega);
        Range = Math.Max(Math.Abs(Net), points.Max(Twist) - points.Min(Twist));
        Matters = Range > Math.Max(Negligible, 4 * resolution);
        if (Range > resolution)
        {
            Travel = Following(point => point.Travel);
            Speed = Following(point => point.Omega);
            Direction = Following(point => point.Direction);
            Torque = Following(point => point.Torque);
        }

        var walk = TrackFit.Of(points, point => point.Travel, point => point.Phase, 0);
        var bySpeed = TrackFit.Of(points, point => point.Omega, point => point.Phase, 0);
        var counts = Math.Abs(walk?.Slope.Value / 2 ?? 0) * Math.Tau / count;
        Walk = counts > 0.5 && !(bySpeed?.Left < walk?.Left) && track.Ripple > 2 * resolution ? walk : null;

        // At two speeds that are each other's reverse, speed and direction are one.
        Speed = Direction?.Left < 2 * Speed?.Left + resolution ? null : Speed;
    }

    /// <summary>From the first revolution to the last.</summary>
    public double Net { get; }

    public double Range { get; }

    public bool Matters { get; }

    /// <summary>Counts that are lost, or wrongly set, in each turn.</summary>
    public TrackFit? Travel { get; }

    /// <summary>A delay, or wind-up under a load that grows with the speed.</summary>
    public TrackFit? Speed { get; }

    /// <summary>Backlash, and wind-up under friction.</summary>
    public TrackFit? Direction { get; }

    /// <summary>Wind-up under the torque that a sensor reads.</summary>
    public TrackFit? Torque { get; }

    /// <summary>
    /// Order 2's phase in proportion to the turns, by half a count in each or more: both encoders' counts are wrong alike.
    /// </summary>
    public TrackFit? Walk { get; }

    /// <summary>Whether something that is no fault of the counting explains it.</summary>
    public bool Harmless => Speed is not null || Direction is not null || Torque is not null;

    /// <summary>Whether it mostly went one way, as lost counts do.</summary>
    public bool OneWay => Math.Abs(Net) > 0.7 * Range;
}
