using Cardan.Core.Signals;

namespace Cardan.Core.Comparison.Derivatives;

/// <summary>A channel's noise, as a frame's spectrum shows it.</summary>
/// <param name="Variance">Never under that of the quantisation, which may hide in a few tones.</param>
/// <param name="Floor">What lies between those tones.</param>
internal readonly record struct ChannelNoise(double Variance, double Floor)
{
    // The floor is known to a fifth or so, so only a clearly other one is another noise.
    private const double Clearly = 1.5;
    private const double LowestFloor = 0.1;

    /// <summary>Whether all the quantisation is in tones, as when a turn takes a whole number of samples.</summary>
    public bool InLines { get; private init; }

    public static ChannelNoise Of(double resolution, Frame frame) =>
        resolution * resolution / 12 * frame.NoiseGain is var variance ? new(variance, variance) : default;

    public static ChannelNoise Of(double resolution, Frame frame, ReadOnlySpan<double> power)
    {
        var quantisation = Of(resolution, frame);

        // A sensor's own noise need not be white, and a shaft's motion falls far too steeply to fill half of the spectrum.
        var (lower, upper) = (PowerSpectra.Floor(power[..(power.Length / 2)]), PowerSpectra.Floor(power[(power.Length / 2)..]));
        var floor = (lower + upper) / 2;
        if (floor > Clearly * quantisation.Variance)
        {
            return new(Math.Max(lower, upper), Math.Max(lower, upper));
        }

        // Motion is at the low end, and the tones may all be above it.
        var low = power.Length < 1024 ? floor : Math.Min(floor, PowerSpectra.Floor(power[..(power.Length / 8)]));
        return low * Clearly > quantisation.Variance ? quantisation : quantisation with
        {
            Floor = Math.Max(1.2 * low, LowestFloor * quantisation.Variance),
            InLines = floor < LowestFloor * quantisation.Variance,
        };
    }

    public bool IsLike(ChannelNoise other) => InLines == other.InLines && Math.Abs(Math.Log2(Variance / other.Variance)) < 1.5;
}
