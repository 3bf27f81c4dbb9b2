using Cardan.Core.Signals;

namespace Cardan.Core.Comparison.Derivatives;

/// <summary>A narrow peak of a frame's twist that is not at an order of the shaft.</summary>
/// <param name="Order">Cycles per turn; 0 at standstill.</param>
internal readonly record struct Oscillation(double Hz, double Rad, double Order)
{
    private const int Lobe = PowerSpectra.Lobe;
    private const int Neighbourhood = 24;
    private const double Prominence = 30;
    private const int MaxInFrame = 8;

    // Higher orders are too weak to be seen once they fold back.
    private const int HighestFoldedOrder = 12;

    // In orders. A swinging joint's own motion lies this near to them.
    private const double Sidebands = 0.3;

    /// <param name="peaks">Of the output. Twist that only the input shows is the input encoder's.</param>
    public static IReadOnlyList<Oscillation> Find(PowerSpectra spectra, List<SpectralPeak> peaks, Frame frame, bool jointsMove)
    {
        if (peaks.Count == 0)
        {
            return [];
        }

        // Half a count: quantisation alone makes tones of up to a third.
        var minSum = Math.Pow(Math.Max(frame.Resolution.Input, frame.Resolution.Output), 2) / 8 / spectra.Variance(1);
        var power = spectra.Difference(peaks.Max(peak => peak.Last) + Neighbourhood);
        var turns = (frame.Turns.Min + frame.Turns.Max) / 2;
        List<Oscillation> found = [];
        foreach (var peak in peaks)
        {
            for (var k = Math.Max(peak.First, Lobe + 2); k <= Math.Min(peak.Last, power.Length - Lobe - 1); k++)
            {
                if (power[k] > minSum / 4 && power[k] > power[k - 1] && power[k] >= power[k + 1] && IsProminent(power, k))
                {
                    var (sum, bin) = Centre(power, k);
                    if (sum > minSum && !IsOrder(bin, frame, jointsMove ? Math.Max(1, Sidebands * turns) : 1))
                    {
                        found.Add(new(bin / frame.Seconds, Math.Sqrt(2 * spectra.Variance(sum)), turns < 1 ? 0 : bin / turns));
                    }
                }
            }
        }

        found.Sort((one, other) => other.Rad.CompareTo(one.Rad));
        return found[..Math.Min(found.Count, MaxInFrame)];
    }

    private static bool IsProminent(ReadOnlySpan<double> power, int k) =>
        power[k] > Prominence * PowerSpectra.Floor(power[Math.Max(Lobe, k - Neighbourhood)..Math.Min(power.Length, k + Neighbourhood)]);

    private static (double Sum, double Bin) Centre(ReadOnlySpan<double> power, int k)
    {
        var (sum, moment) = (0.0, 0.0);
        for (var near = k - Lobe + 1; near < k + Lobe; near++)
        {
            sum += power[near];
            moment += power[near] * near;
        }

        return (sum, moment / sum);
    }

    private static bool IsOrder(double bin, Frame frame, double margin)
    {
        var (min, max) = frame.Turns;
        bool Within(double at, double highest) =>
            Math.Min(highest, Math.Floor((at + margin) / min)) is var order and >= 1 && order * max >= at - margin;

        return max >= 1 && (Within(bin, double.MaxValue) || Within(frame.Size - bin, HighestFoldedOrder));
    }
}
