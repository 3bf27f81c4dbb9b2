using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Cardan.Core.Signals;

/// <summary>
/// The power spectra, under a sin⁴ window, of the two series in a joint transform. White noise has its variance as the mean
/// of each bin. The window is five taps in frequency, so it needs no transform of its own.
/// </summary>
internal sealed class PowerSpectra
{
    /// <summary>The window spreads a steady tone over this many bins to each side.</summary>
    public const int Lobe = 3;

    /// <summary>The mean of the window's square.</summary>
    public const double WindowPower = 35.0 / 128;

    private const double WindowMean = 3.0 / 8;

    private double[] _values = [];
    private int _size;

    /// <summary>Of the real series. The bins under <see cref="Lobe"/> hold the trend, and are 0.</summary>
    public ReadOnlySpan<double> First => _values.AsSpan(0, _size / 2);

    public ReadOnlySpan<double> Second => _values.AsSpan(_size / 2, _size / 2);

    /// <summary>The variance that a sum of bins stands for.</summary>
    public double Variance(double sum) => 2 * sum / _size;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compute(ReadOnlySpan<double> re, ReadOnlySpan<double> im)
    {
        var size = _size = re.Length;
        if (_values.Length < 4 * size)
        {
            _values = new double[4 * size];
        }

        var x = Window(re, _values.AsSpan(size, size));
        var y = Window(im, _values.AsSpan(2 * size, size));
        var first = _values.AsSpan(0, size / 2);
        var second = _values.AsSpan(size / 2, size / 2);
        var scale = 1 / (4 * WindowPower * size);
        first[..Lobe].Clear();
        second[..Lobe].Clear();
        var k = Lobe;
        for (; k + 4 <= first.Length; k += 4)
        {
            var (xUp, xDown) = (Vector256.Create<double>(x[k..]), Mirrored(x, k));
            var (yUp, yDown) = (Vector256.Create<double>(y[k..]), Mirrored(y, k));
            (scale * ((xUp + xDown) * (xUp + xDown) + (yUp - yDown) * (yUp - yDown))).CopyTo(first[k..]);
            (scale * ((yUp + yDown) * (yUp + yDown) + (xUp - xDown) * (xUp - xDown))).CopyTo(second[k..]);
        }

        for (; k < first.Length; k++)
        {
            var (a, b) = (x[k] + x[size - k], y[k] - y[size - k]);
            var (c, d) = (y[k] + y[size - k], x[k] - x[size - k]);
            first[k] = scale * (a * a + b * b);
            second[k] = scale * (c * c + d * d);
        }
    }

    /// <summary>The squared amplitude of a steady tone whose highest bin has this power.</summary>
    public double SquaredAmplitude(double power) => 4 * power * WindowPower / (WindowMean * WindowMean * _size);

    /// <summary>Of the real series less the imaginary one, up to a bin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> Difference(int end)
    {
        var x = _values.AsSpan(_size, _size);
        var y = _values.AsSpan(2 * _size, _size);
        var power = _values.AsSpan(3 * _size, Math.Min(end, _size / 2));
        power[..Lobe].Clear();
        for (var k = Lobe; k < power.Length; k++)
        {
            var real = x[k] + x[^k] - y[k] - y[^k];
            var imaginary = y[k] - y[^k] + x[k] - x[^k];
            power[k] = (real * real + imaginary * imaginary) / (4 * WindowPower * _size);
        }

        return power;
    }

    /// <summary>What is left of a bin where each of so many points is the mean of so many rows.</summary>
    public static double GainOfMeans(double bin, int points, int rows) =>
        bin == 0 ? 1 : double.SinPi(bin / points) / (rows * double.SinPi(bin / points / rows));

    /// <summary>The mean power of the noise among some bins, from a sample's median so that tones do not count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Floor(ReadOnlySpan<double> bins)
    {
        Span<double> sample = stackalloc double[Math.Min(bins.Length, 64)];
        for (var i = 0; i < sample.Length; i++)
        {
            sample[i] = bins[i * bins.Length / sample.Length];
        }

        if (sample.Length < 2)
        {
            return Robust.Mean(sample) / Math.Log(2);
        }

        var half = sample.Length / 2;
        var upper = Robust.Select(sample, half);
        var lower = sample.Length % 2 == 1 ? upper : Robust.Select(sample[..half], half - 1);
        return (upper + lower) / 2 / Math.Log(2);
    }

    /// <summary>Bins −k to −k − 3.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Mirrored(ReadOnlySpan<double> bins, int k) =>
        Vector256.Shuffle(Vector256.Create(bins[^(k + 3)..]), Vector256.Create(3L, 2, 1, 0));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Span<double> Window(ReadOnlySpan<double> bins, Span<double> into)
    {
        var last = bins.Length - 2 - Vector<double>.Count;
        for (var next = 2; next < last + Vector<double>.Count; next += Vector<double>.Count)
        {
            var k = Math.Min(next, last);
            var near = new Vector<double>(bins[(k - 1)..]) + new Vector<double>(bins[(k + 1)..]);
            var far = new Vector<double>(bins[(k - 2)..]) + new Vector<double>(bins[(k + 2)..]);
            (new Vector<double>(bins[k..]) * 0.375 - near * 0.25 + far * 0.0625).CopyTo(into[k..]);
        }

        return into;
    }
}
