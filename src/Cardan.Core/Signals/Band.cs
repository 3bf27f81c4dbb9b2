using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cardan.Core.Signals;

/// <summary>One series over a frame, as a parabola plus the low bins of what the parabola leaves.</summary>
internal sealed class Band
{
    private Complex[] _bins = [];
    private int _count;
    private double _seconds;
    private double _first;
    private double _firstRate;
    private double _acceleration;

    /// <summary>Takes out the parabola through the ends and the middle, so that the series joins up with itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Detrend(Span<double> values, double period)
    {
        var (last, middle, first) = (values.Length - 1, values.Length / 2, values[0]);
        var (toMiddle, toLast) = ((values[middle] - first) / middle, (values[last] - first) / last);
        var bend = (toLast - toMiddle) / (last - middle);
        var slope = toLast - bend * last;
        var index = Vector<double>.Indices;
        for (var i = 0; i < values.Length; i += Vector<double>.Count)
        {
            (new Vector<double>(values[i..]) - new Vector<double>(first)
                - index * (new Vector<double>(slope) + index * bend)).CopyTo(values[i..]);
            index += new Vector<double>(Vector<double>.Count);
        }

        _seconds = values.Length * period;
        _first = first;
        _firstRate = slope / period;
        _acceleration = 2 * bend / (period * period);
    }

    /// <summary>Takes the bins of the real or the imaginary series out of their joint transform, times the filter's gains.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(ReadOnlySpan<double> re, ReadOnlySpan<double> im, bool imaginary, ReadOnlySpan<double> gains)
    {
        if (_bins.Length < gains.Length)
        {
            _bins = new Complex[2 * gains.Length];
        }

        _count = gains.Length;
        _bins[0] = (imaginary ? im[0] : re[0]) / re.Length;
        for (var k = 1; k < gains.Length; k++)
        {
            var (scale, mirror) = (gains[k] / (2 * re.Length), re.Length - k);
            _bins[k] =
                scale * (imaginary
                    ? new Complex(im[k] + im[mirror], re[mirror] - re[k])
                    : new Complex(re[k] + re[mirror], im[k] - im[mirror]));
        }
    }

    /// <summary>Writes each of one or two series, or its first or second derivative, at any power-of-two number of points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Differentiate(Fft fft, (Band Band, int Times) a, (Band Band, int Times)? b, Span<double> intoA, Span<double> intoB)
    {
        intoA.Clear();
        intoB.Clear();
        for (var k = 1; k < Math.Min(intoA.Length / 2, Math.Max(a.Band._count, b?.Band._count ?? 0)); k++)
        {
            var (x, y) = (a.Band.Derivative(k, a.Times), b?.Band.Derivative(k, b.Value.Times) ?? 0);
            (intoA[k], intoB[k]) = (x.Real - y.Imaginary, x.Imaginary + y.Real);
            (intoA[^k], intoB[^k]) = (x.Real + y.Imaginary, y.Real - x.Imaginary);
        }

        fft.Inverse(intoA, intoB);
        a.Band.AddTrend(a.Times, intoA);
        b?.Band.AddTrend(b.Value.Times, intoB);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Complex Derivative(int k, int times)
    {
        var (omega, bin) = (Math.Tau * k / _seconds, k < _count ? _bins[k] : 0);
        return times switch
        {
            0 => bin,
            1 => new(-omega * bin.Imaginary, omega * bin.Real),
            _ => -omega * omega * bin,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTrend(int times, Span<double> values)
    {
        var step = _seconds / values.Length;
        var (first, slope, bend) = times switch
        {
            0 => (_first + _bins[0].Real, _firstRate * step, _acceleration * step * step / 2),
            1 => (_firstRate, _acceleration * step, 0),
            _ => (_acceleration, 0.0, 0.0),
        };
        var index = Vector<double>.Indices;
        for (var i = 0; i < values.Length; i += Vector<double>.Count)
        {
            (new Vector<double>(values[i..]) + new Vector<double>(first) + index * (new Vector<double>(slope) + index * bend))
                .CopyTo(values[i..]);
            index += new Vector<double>(Vector<double>.Count);
        }
    }
}
