using Cardan.Core;

namespace Cardan.Rig.Service.Pages;

/// <summary>Lays the revolutions of a signal over each other: its mean and its extremes at each input angle.</summary>
internal sealed class AngleFold
{
    private const int Bins = 180;

    // Wider than the step between samples at any rate that can be analysed, so a gap this wide is a part of the turn that was not seen.
    private const double WidestStepDeg = 60;

    private readonly Bin[] _bins = new Bin[Bins];

    /// <param name="phi">From 0 to 2π.</param>
    public void Add(double phi, double value)
    {
        ref var bin = ref _bins[Math.Clamp((int)(phi * (Bins / Math.Tau)), 0, Bins - 1)];
        bin = bin.Count == 0
            ? new(1, phi, value, value, value)
            : new(bin.Count + 1, bin.PhiSum + phi, bin.Sum + value, Math.Min(bin.Low, value), Math.Max(bin.High, value));
    }

    public Series Mean(string name, SeriesStyle style, int colour) =>
        Join(name, style, colour, stretch => stretch.Select(bin => (bin.Degrees, bin.Sum / bin.Count)));

    public Series Extremes(int colour) => Join("", SeriesStyle.Area, colour, stretch =>
        stretch.Select(bin => (bin.Degrees, bin.Low)).Concat(Enumerable.Reverse(stretch).Select(bin => (bin.Degrees, bin.High))));

    private Series Join(string name, SeriesStyle style, int colour, Func<List<Bin>, IEnumerable<(double X, double Y)>> outline)
    {
        List<List<Bin>> stretches = [];
        foreach (var bin in _bins.Where(bin => bin.Count > 0))
        {
            if (stretches.Count == 0 || bin.Degrees - stretches[^1][^1].Degrees > WidestStepDeg)
            {
                stretches.Add([]);
            }

            stretches[^1].Add(bin);
        }

        var points = stretches.SelectMany(stretch => outline(stretch).Append((X: double.NaN, Y: double.NaN))).ToList();
        return new(name, [.. points.Select(p => Math.Round(p.X, 2))], [.. points.Select(p => Series.Rounded(p.Y))], style)
        {
            Colour = colour,
        };
    }

    private readonly record struct Bin(int Count, double PhiSum, double Sum, double Low, double High)
    {
        public double Degrees => Units.Degrees(PhiSum / Count);
    }
}
