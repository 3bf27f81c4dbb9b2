using System.Runtime.CompilerServices;
using Cardan.Core.Signals;

namespace Cardan.Core.Comparison.Derivatives;

/// <summary>
/// Sets a frame's cut-off from the output's own spectrum, with no joint geometry. Going up from order 2, it takes in each
/// hump whose share of ε is larger than that of the noise which comes in with it.
/// </summary>
internal static class BandwidthChoice
{
    private const double AboveNoise = 5;
    private const int GapInHump = 2;
    private const double Clearance = 2 * LowPass.Edge;

    /// <summary>In bins.</summary>
    /// <param name="count">One count of the output encoder, in rad.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double CutOff(PowerSpectra spectra, Frame frame, double count)
    {
        var power = spectra.First;
        var quantisation = count * count / 12;
        var noise = Math.Max(PowerSpectra.Floor(power), quantisation);
        var top = 2 * frame.Turns.Most + LowPass.Edge;
        var stepVariance = 0.0;
        for (var k = 0; k < power.Length; k++)
        {
            if (power[k] <= AboveNoise * noise)
            {
                continue;
            }

            var (first, last, sum, inStep, inEpsilon) = (k, k, 0.0, 0.0, 0.0);
            for (; k < power.Length && k <= last + GapInHump + 1; k++)
            {
                var (excess, square) = (Math.Max(0, power[k] - noise), (double)k * k);
                (sum, inStep) = (sum + excess, inStep + excess * square);
                inEpsilon += k > top ? excess * square * square : 0;
                last = power[k] > AboveNoise * noise ? k : last;
            }

            k--;
            var noiseInEpsilon = noise * (Math.Pow(last + Clearance, 5) - Math.Pow(top + Clearance, 5)) / 5;
            var real = spectra.Variance(sum) > LargestSpur(stepVariance, count) * quantisation || IsNextOrder(first, last, top, frame);
            if (first <= top || (real && inEpsilon > noiseInEpsilon))
            {
                top = Math.Max(top, last);
                stepVariance += spectra.Variance(inStep) * Math.Pow(Math.Tau / frame.Size, 2);
            }
        }

        return top + Clearance;
    }

    /// <summary>
    /// At a steady number of counts per sample, quantisation error is a few tones and not noise. This is the most of its power
    /// that one hump can hold: the more that number varies, the thinner the tones are spread.
    /// </summary>
    private static double LargestSpur(double stepVariance, double count) => Math.Min(1.2, 0.4 * count / Math.Sqrt(8 * stepVariance));

    private static bool IsNextOrder(int first, int last, double top, Frame frame)
    {
        var order = Math.Floor((last + 0.5) / frame.Turns.Least);
        return first <= top + 2 * frame.Turns.Most && order * frame.Turns.Most >= first - 0.5;
    }
}
