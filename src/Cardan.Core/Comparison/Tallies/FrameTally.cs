using Cardan.Core.Comparison.Derivatives;

namespace Cardan.Core.Comparison.Tallies;

/// <summary>Sums up the frames: the extremes at any time, and the oscillations that last.</summary>
internal sealed class FrameTally
{
    private const int MaxTracks = 64;
    private const int MaxReported = 5;

    // A vibration may come in bursts, but what a few frames show may be one shock.
    private const double MinShare = 0.1;

    private readonly List<Track> _tracks = [];
    private double _seconds;

    /// <summary>The time in which the input had steps that no shaft can make.</summary>
    public double RoughSeconds { get; private set; }

    public double HighestSpeed { get; private set; }

    public (Interval Interval, FrameResult Frame)? HighestEpsilon { get; private set; }

    public (Interval Interval, FrameResult Frame)? HighestTorque { get; private set; }

    public void Add(FrameResult frame)
    {
        _seconds += frame.Seconds;
        RoughSeconds += frame.Rough ? frame.Seconds : 0;
        foreach (var interval in frame.Intervals)
        {
            HighestSpeed = Math.Max(HighestSpeed, interval.Speed);
            HighestEpsilon = HighestEpsilon?.Interval.Epsilon >= interval.Epsilon ? HighestEpsilon : (interval, frame);
            HighestTorque = HighestTorque?.Interval.Torque >= interval.Torque ? HighestTorque : (interval, frame);
        }

        foreach (var oscillation in frame.Oscillations)
        {
            TrackOf(oscillation.Hz, frame.BinHz).Add(oscillation, frame.Seconds);
        }
    }

    /// <summary>Strongest first.</summary>
    public List<(Oscillation Mean, double Share)> Lasting() =>
    [
        .. _tracks.Where(track => track.Seconds >= MinShare * _seconds).OrderByDescending(track => track.Energy).Take(MaxReported)
            .Select(track => (track.Mean, Math.Min(1, track.Seconds / _seconds))),
    ];

    private Track TrackOf(double hz, double binHz)
    {
        var track = _tracks.Find(known => Math.Abs(known.Mean.Hz - hz) <= Math.Max(binHz, 0.02 * hz));
        if (track is null)
        {
            if (_tracks.Count == MaxTracks)
            {
                _tracks.Remove(_tracks.MinBy(known => known.Seconds)!);
            }

            _tracks.Add(track = new());
        }

        return track;
    }

    private sealed class Track
    {
        public Oscillation Mean { get; private set; }

        public double Seconds { get; private set; }

        public double Energy { get; private set; }

        /// <summary>The frequency is weighted by power, since a frame that holds only the edge of a burst gives it poorly.</summary>
        public void Add(Oscillation seen, double seconds)
        {
            var energy = seen.Rad * seen.Rad * seconds;
            Seconds += seconds;
            Energy += energy;
            var share = energy / Energy;
            Mean = new(double.Lerp(Mean.Hz, seen.Hz, share), Math.Sqrt(Energy / Seconds), double.Lerp(Mean.Order, seen.Order, share));
        }
    }
}
