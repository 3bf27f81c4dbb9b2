using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Cardan.Core.Signals;

namespace Cardan.Core.Comparison.Derivatives;

/// <summary>Neighbouring bins that stand above the noise. A broad peak comes in pieces, since a part of it may be false.</summary>
/// <param name="Excess">Their power beyond the noise.</param>
/// <param name="From">Where a band that passes them must have half its gain.</param>
internal readonly record struct SpectralPeak(int First, int Last, double Excess, double From, double To)
{
    // Times the noise. One bin passes by chance once in 8,000, and so does the mean of a cell.
    private const double BinThreshold = 9;
    private const double CellThreshold = 3;
    private const int Cell = 16;

    // A false peak costs ε as the fourth power of its frequency, so its chance must fall as the fifth.
    private const double BinRise = 5;
    private const double CellRise = 0.8;

    // A peak's skirt is worth passing while it holds more motion than noise.
    private const double SkirtThreshold = 2;
    private const double BroadSkirtThreshold = 1.6;
    private const int MinSkirt = 12;
    private const int MaxSkirt = 48;

    private const int MaxWidth = 32;

    public double Middle => (First + Last) / 2.0;

    /// <param name="reference">The bin above which the thresholds rise: that of order 2.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Find(ReadOnlySpan<double> power, double noise, double reference, List<SpectralPeak> into)
    {
        into.Clear();
        var free = PowerSpectra.Lobe;
        for (var first = free; first < power.Length; first = Math.Max(first + Cell / 2, free))
        {
            var cell = power.Slice(first, Math.Min(Cell, power.Length - first));
            if (cell.Length == Cell && IsQuiet(cell, noise))
            {
                continue;
            }

            var (sum, highest) = (0.0, 0.0);
            foreach (var bin in cell)
            {
                sum += bin;
                highest = bin > highest ? bin : highest;
            }

            var rise = Math.Log(Math.Max(1, first / reference));
            if (highest > (BinThreshold + BinRise * rise) * noise || sum > (CellThreshold + CellRise * rise) * Cell * noise)
            {
                var seed = first + cell.IndexOf(highest);
                var last = Grow(power, seed, 1, power.Length - 1, noise);
                Add(power, Grow(power, seed, -1, free, noise), last, noise, into);
                free = last + 1;
            }
        }
    }

    /// <summary>Most cells are, so this is the quick way past them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsQuiet(ReadOnlySpan<double> cell, double noise)
    {
        var sum = Vector256.Create(cell) + Vector256.Create(cell[4..]) + Vector256.Create(cell[8..]) + Vector256.Create(cell[12..]);
        var highest = Vector256.MaxNative(
            Vector256.MaxNative(Vector256.Create(cell), Vector256.Create(cell[4..])),
            Vector256.MaxNative(Vector256.Create(cell[8..]), Vector256.Create(cell[12..])));
        return Vector256.LessThanOrEqualAll(highest, Vector256.Create(BinThreshold * noise))
            && Vector256.Sum(sum) <= CellThreshold * Cell * noise;
    }

    /// <summary>Goes on from a bin in one direction, over strong bins and over a skirt, but not past an end.</summary>
    private static int Grow(ReadOnlySpan<double> power, int bin, int direction, int end, double noise)
    {
        while (bin != end)
        {
            var room = Math.Abs(end - bin);
            var (step, skirt) = (0, 0.0);
            for (var n = 1; n <= Math.Min(MaxSkirt, room) && step == 0; n++)
            {
                var next = power[bin + direction * n] / noise;
                skirt += Math.Min(next, 3 * SkirtThreshold);
                var strong = n <= PowerSpectra.Lobe + 1 && next > (n == 1 ? 2 * SkirtThreshold : BinThreshold);
                var broad = (n == MinSkirt && skirt > n * SkirtThreshold) || (n == MaxSkirt && skirt > n * BroadSkirtThreshold);
                step = strong ? n : broad ? MinSkirt / 2 : 0;
            }

            if (step == 0)
            {
                break;
            }

            bin += direction * step;
        }

        return bin;
    }

    /// <summary>Cuts it into pieces, so that a weak skirt is not taken on trust with a strong core.</summary>
    private static void Add(ReadOnlySpan<double> power, int first, int last, double noise, List<SpectralPeak> into)
    {
        // One bin of a tone with about all the quantisation's power.
        var strong = noise * power.Length / 4;
        var inCore = IsCore(power, first, strong);
        for (var k = first; k <= last; k++)
        {
            var nextInCore = IsCore(power, k + 1, strong);
            if (k == last || nextInCore != inCore || (k - first >= MaxWidth && last - k > MaxWidth / 2))
            {
                into.Add(Of(power, first, k, noise));
                first = k + 1;
            }

            inCore = nextInCore;
        }
    }

    private static bool IsCore(ReadOnlySpan<double> power, int bin, double strong) =>
        power[Math.Max(0, bin - PowerSpectra.Lobe)..Math.Min(power.Length, bin + PowerSpectra.Lobe + 1)]
            .IndexOfAnyExceptInRange(0, strong) >= 0;

    /// <summary>Each bin keeps the filter's edges so far away that what they take from it is no more than the noise.</summary>
    private static SpectralPeak Of(ReadOnlySpan<double> power, int first, int last, double noise)
    {
        var excess = 0.0;
        var (from, to) = ((double)first, (double)last);
        for (var k = first; k <= last; k++)
        {
            var clearance = PassBands.Edge * (Math.Sqrt(Math.Log(Math.Max(1, power[k] / noise))) - 0.5);
            excess += power[k] - noise;
            from = Math.Min(from, k - clearance);
            to = Math.Max(to, k + clearance);
        }

        return new(first, last, excess, from, to);
    }
}
