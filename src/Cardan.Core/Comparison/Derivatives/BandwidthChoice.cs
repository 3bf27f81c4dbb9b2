using System.Runtime.CompilerServices;
using Cardan.Core.Signals;

namespace Cardan.Core.Comparison.Derivatives;

/// <summary>
/// Sets a frame's cut-off from the output's own spectrum, with no joint geometry. Going up from order 2, it takes in each
/// hump that is no product of quantisation, and whose share of ε is larger than that of the noise which comes in with it.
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
        var floor = PowerSpectra.Floor(power);
        var (noise, inStep) = (Math.Max(floor, quantisation), floor < 0.25 * quantisation);
        var top = 2 * frame.Turns.Most + LowPass.Edge;
        var (stepVariance, previous, expected) = (0.0, 0.0, 0.0);
        for (var k = 0; k < power.Length; k++)
        {
            if (power[k] <= AboveNoise * noise)
            {
                continue;
            }

            var hump = Hump.Read(power, ref k, noise, top);
            var share = spectra.Variance(hump.Beyond) / quantisation;
            var withIt = stepVariance + spectra.Variance(hump.InStep) * Math.Pow(Math.Tau / frame.Size, 2);
            if (hump.First <= top)
            {
                var onlySpur = hump.Last > top + PowerSpectra.Lobe
                    && share <= new Spurs(frame, count, withIt, inStep).Between((int)top, hump.Last);
                (top, stepVariance, previous) =
                    (Math.Max(top, onlySpur ? top + PowerSpectra.Lobe : hump.Last), withIt, Math.Max(previous, hump.Power));
                continue;
            }

            // A weak hump is believed only as the next order, where no spur is due or the orders before it foretell it.
            var spurs = new Spurs(frame, count, stepVariance, inStep);
            var noiseInEpsilon = noise * (Math.Pow(hump.Last + Clearance, 5) - Math.Pow(top + Clearance, 5)) / 5;
            if (hump.InEpsilon > noiseInEpsilon
                && (share > spurs.Anywhere
                    || (IsNextOrder(hump, top, frame) && (hump.Power < 10 * expected || share > spurs.Between(hump.First, hump.Last)))))
            {
                (top, stepVariance, previous, expected) =
                    (hump.Last, withIt, hump.Power, hump.Power * Math.Min(0.1, hump.Power / previous));
            }
        }

        return top + Clearance;
    }

    private static bool IsNextOrder(in Hump hump, double top, Frame frame)
    {
        var order = Math.Floor((hump.Last + 0.5) / frame.Turns.Least);
        return hump.First <= top + 2 * frame.Turns.Most && order * frame.Turns.Most >= hump.First - 0.5;
    }

    /// <summary>Neighbouring bins that stand above the noise.</summary>
    /// <param name="InStep">Its power weighted as in ω.</param>
    /// <param name="Beyond">Its power above the band so far.</param>
    /// <param name="InEpsilon">That, weighted as in ε.</param>
    private readonly record struct Hump(int First, int Last, double Power, double InStep, double Beyond, double InEpsilon)
    {
        /// <param name="k">Its first bin, and on return the last that was looked at.</param>
        public static Hump Read(ReadOnlySpan<double> power, ref int k, double noise, double top)
        {
            var (first, last, sum, inStep, beyond, inEpsilon) = (k, k, 0.0, 0.0, 0.0, 0.0);
            for (; k < power.Length && k <= last + GapInHump + 1; k++)
            {
                var (excess, square) = (Math.Max(0, power[k] - noise), (double)k * k);
                (sum, inStep) = (sum + excess, inStep + excess * square);
                (beyond, inEpsilon) = k > top ? (beyond + excess, inEpsilon + excess * square * square) : (0, 0);
                last = power[k] > AboveNoise * noise ? k : last;
            }

            k--;
            return new(first, last, sum, inStep, beyond, inEpsilon);
        }
    }
}
