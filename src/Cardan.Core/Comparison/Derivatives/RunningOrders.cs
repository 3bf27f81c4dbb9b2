using System.Numerics;
using Cardan.Core.Signals;

namespace Cardan.Core.Comparison.Derivatives;

/// <summary>One shaft's locked orders. Each is averaged over the last frames for as long as they agree within their noise.</summary>
internal sealed class RunningOrders
{
    public const int Count = HarmonicFit.HighestOrder;

    // Of a sin⁴ window, in bins.
    private const double NoiseBandwidth = 35.0 / 18;

    // A slow change is followed this many frames late, and by no more than the agreement allows.
    private const int MaxFrames = 8;
    private const double Agreement = 5;

    // An order that changes by more from frame to frame errs by more within one than the noise of a band around it does.
    private const double Changing = 40;

    // Times the noise. One vibration beside an order must not bury it.
    private const double MaxAround = 15;

    private readonly (Complex Mean, int Frames)[] _running = new (Complex, int)[Count];
    private readonly Complex[] _kept = new Complex[Count];
    private readonly bool[] _changing = new bool[Count];
    private readonly bool[] _buried = new bool[Count];
    private double _rows = 1;
    private double _rowsInTurn = 1;

    public PeriodicTable Table { get; } = new(256);

    /// <summary>The highest order that was kept, or 0.</summary>
    public int Highest => Array.FindLastIndex(_kept, order => order != 0) + 1;

    /// <summary>The variance that noise in the kept orders gives ε, over ω⁴.</summary>
    public double EpsilonVariance { get; private set; }

    public double Amplitude(int order) => _kept[order - 1].Magnitude;

    /// <summary>
    /// Whether a kept order changes so fast that the filter must pass its change, which the window hides from the spectrum.
    /// </summary>
    public bool IsChanging(int order) => _changing[order - 1] && _kept[order - 1] != 0;

    /// <param name="seen">In one frame of so many rows.</param>
    public void Add(ReadOnlySpan<Complex> seen, int rows, double turns, ChannelNoise noise)
    {
        _rows = rows;
        _rowsInTurn = rows / Math.Max(1, turns);
        for (var i = 0; i < Count; i++)
        {
            var (mean, frames) = _running[i];
            var change = Power(seen[i] - mean) / (InOneFrame(noise.Variance) * (1 + 1.0 / Math.Max(1, frames)));
            var agrees = seen[i] != 0 && change < Agreement;
            _changing[i] = seen[i] != 0 && mean != 0 && change > Changing;
            frames = agrees ? Math.Min(frames + 1, MaxFrames) : 1;
            _running[i] = (mean + (seen[i] - mean) / frames, frames);
        }

        Array.Clear(_buried);
    }

    /// <summary>Keeps the orders that stand above the noise, and fills the table.</summary>
    public void Keep(ChannelNoise noise)
    {
        EpsilonVariance = 0;
        for (var i = 0; i < Count; i++)
        {
            // Sampling in step with the shaft gathers all the quantisation's power in the even orders, and that does not average out.
            var variance = Math.Max(VarianceOf(i, noise.Variance), noise.InLines ? 8 * noise.Variance / _rowsInTurn : 0);

            // Joints make even orders. Order 3, 5 or 7 that is as weak as a spur is left to the filter, which can tell them apart.
            var doubtful = i + 1 is 3 or 5 or 7 && Power(_running[i].Mean) < noise.Variance / 4;
            var real = !_buried[i] && !doubtful && StandsAbove(i, variance);
            _kept[i] = real ? _running[i].Mean * (1 - variance / Power(_running[i].Mean)) : 0;
            EpsilonVariance += real ? Math.Pow(i + 1, 4) * variance / 2 : 0;
        }

        Table.Fill(_kept);
    }

    /// <summary>Marks the kept orders that do not stand above what is left around them, as among spurs. True if there were any.</summary>
    /// <param name="left">The spectrum with the orders taken out.</param>
    public bool MarkBuried(ReadOnlySpan<double> left, Frame frame, ChannelNoise noise)
    {
        var any = false;
        for (var k = 1; k <= Count; k++)
        {
            // From an order below to an order above, but not the trend.
            var first = Math.Clamp((int)(Math.Max(0.5, k - 1) * frame.Turns.Min), 2 * PowerSpectra.Lobe, left.Length - 1);
            var bins = left[first..Math.Clamp((int)((k + 1) * frame.Turns.Max), first, left.Length)];
            var around = _kept[k - 1] == 0 ? 0 : MeanUnder(bins, MaxAround * noise.Variance);

            // Spurs are lines, so their highest are further above their mean than noise's are.
            var buried = around > 2 * noise.Variance && !StandsAbove(k - 1, InOneFrame(1.5 * around));
            _buried[k - 1] |= buried;
            any |= buried;
        }

        return any;
    }

    private static double MeanUnder(ReadOnlySpan<double> bins, double cap)
    {
        var sum = 0.0;
        foreach (var bin in bins)
        {
            sum += Math.Min(bin, cap);
        }

        return sum / Math.Max(1, bins.Length);
    }

    private static double Power(Complex value) => value.Real * value.Real + value.Imaginary * value.Imaginary;

    private double InOneFrame(double noise) => 4 * NoiseBandwidth * noise / _rows;

    private double VarianceOf(int index, double noise) => InOneFrame(noise) / Math.Max(1, _running[index].Frames);

    // A false order costs ε as k², and a true one is less likely the higher it is. What one frame alone shows may be a passing spur.
    private bool StandsAbove(int index, double variance) =>
        Power(_running[index].Mean) > (3 + 1.5 * index) * (index > 1 && _running[index].Frames < 2 ? 2 : 1) * variance;
}
