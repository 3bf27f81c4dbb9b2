using Cardan.Core.Signals;

namespace Cardan.Core.Comparison.Derivatives;

/// <summary>A channel's noise, as a frame's spectrum shows it.</summary>
/// <param name="Variance">Never under that of the quantisation, which may hide in a few tones.</param>
/// <param name="InLines">Whether it does so, as when a turn takes a whole number of samples.</param>
internal readonly record struct ChannelNoise(double Variance, bool InLines)
{
    public static ChannelNoise Of(double resolution) => new(resolution * resolution / 12, InLines: false);

    public static ChannelNoise Of(double resolution, ReadOnlySpan<double> power)
    {
        var (floor, quantisation) = (PowerSpectra.Floor(power), Of(resolution).Variance);

        // The floor is known to a fifth or so, so only a clearly higher one is another noise.
        return new(floor > 1.5 * quantisation ? floor : quantisation, floor < 0.1 * quantisation);
    }

    public bool IsLike(ChannelNoise other) => InLines == other.InLines && Math.Abs(Math.Log2(Variance / other.Variance)) < 1.5;
}
