using Cardan.Core.Comparison.Derivatives;

namespace Cardan.Core.Comparison.Tallies;

/// <summary>Joins the frames' tones into vibrations, and keeps those that last.</summary>
internal sealed class VibrationTally
{
    private const int MostTracks = 64;
    private const int MostReported = 5;
    private const double LeastShare = 0.2;

    private readonly List<Track> _tracks = [];
    private double _seconds;

    /// <summary>The time in which the input had steps that no shaft can make.</summary>
    public double RoughSeconds { get; private set; }

    public void Add(FrameTones frame)
    {
        (_seconds, RoughSeconds) = (_seconds + frame.Seconds, RoughSeconds + (frame.Roughness > 0 ? frame.Seconds : 0));
        foreach (var tone in frame.Tones)
        {
            var track = _tracks.Find(known => Math.Abs(known.Mean.Hz - tone.Hz) <= Math.Max(frame.BinHz, 0.02 * tone.Hz));
            if (track is null)
            {
                if (_tracks.Count == MostTracks)
                {
                    _tracks.Remove(_tracks.MinBy(known => known.Seconds)!);
                }

                _tracks.Add(track = new());
            }

            track.Add(tone, frame.Seconds);
        }
    }

    /// <summary>Strongest first.</summary>
    public List<(Tone Tone, double Share)> Lasting() =>
    [
        .. _tracks.Where(track => track.Seconds >= LeastShare * _seconds).OrderByDescending(track => track.Mean.Rad).Take(MostReported)
            .Select(track => (track.Mean, Math.Min(1, track.Seconds / _seconds))),
    ];

    private sealed class Track
    {
        public Tone Mean { get; private set; }

        public double Seconds { get; private set; }

        public void Add(Tone tone, double seconds)
        {
            var share = seconds / (Seconds += seconds);
            Mean = new(
                double.Lerp(Mean.Hz, tone.Hz, share),
                double.Lerp(Mean.Rad, tone.Rad, share),
                double.Lerp(Mean.Order, tone.Order, share));
        }
    }
}
