using System.Runtime.CompilerServices;
using Cardan.Core.Signals;

namespace Cardan.Core.Comparison.Derivatives;

/// <summary>A narrow peak in a frame's residual.</summary>
/// <param name="Order">Cycles per turn; 0 at standstill.</param>
internal readonly record struct Tone(double Hz, double Rad, double Order);

/// <summary>The tones of one frame, which answered for so many seconds.</summary>
/// <param name="Roughness">As in <see cref="TimingNoise"/>.</param>
internal sealed record FrameTones(double Seconds, double BinHz, IReadOnlyList<Tone> Tones, double Roughness);

/// <summary>Finds motion in a frame's residual that is not at an order of the shaft.</summary>
internal static class ToneFinder
{
    private const int Lobe = PowerSpectra.Lobe;
    private const int Neighbourhood = 24;
    private const double Prominence = 30;
    private const int MostTones = 8;

    // Higher orders are too weak to be seen once they fold back.
    private const int HighestFoldedOrder = 12;

    /// <param name="count">One count of the coarser encoder. Quantisation alone makes tones of up to a third of it.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static IReadOnlyList<Tone> Find(PowerSpectra spectra, Frame frame, double count)
    {
        var power = spectra.Second;
        var leastSum = count * count / 8 / spectra.Variance(1);
        List<Tone>? tones = null;
        for (var k = Lobe + 2; k < power.Length - Lobe; k++)
        {
            if (power[k] > leastSum / 4 && power[k] > power[k - 1] && power[k] >= power[k + 1])
            {
                var (sum, moment) = (0.0, 0.0);
                for (var near = k - Lobe + 1; near < k + Lobe; near++)
                {
                    (sum, moment) = (sum + power[near], moment + power[near] * near);
                }

                var around = power[Math.Max(Lobe, k - Neighbourhood)..Math.Min(power.Length, k + Neighbourhood)];
                if (sum > leastSum && !IsOrder(moment / sum, frame) && power[k] > Prominence * PowerSpectra.Floor(around))
                {
                    var turns = (frame.Turns.Least + frame.Turns.Most) / 2;
                    (tones ??= []).Add(
                        new(moment / sum / frame.Seconds, Math.Sqrt(2 * spectra.Variance(sum)), turns < 1 ? 0 : moment / sum / turns));
                }
            }
        }

        return tones is null ? [] : [.. tones.OrderByDescending(tone => tone.Rad).Take(MostTones)];
    }

    private static bool IsOrder(double bin, Frame frame)
    {
        var (least, most) = frame.Turns;
        bool Within(double at, double highest) =>
            Math.Min(highest, Math.Floor((at + 1) / least)) is var order and >= 1 && order * most >= at - 1;

        return most >= 1 && (Within(bin, double.MaxValue) || Within(frame.Size - bin, HighestFoldedOrder));
    }
}
