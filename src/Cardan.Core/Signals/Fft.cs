using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace Cardan.Core.Signals;

/// <summary>
/// A complex FFT of one power-of-two size, on separate real and imaginary parts. MathNet's managed one takes most of the time
/// allowed for a whole log (see the benchmarks). Here the four vector lanes carry four interleaved transforms of a quarter
/// the size, by Stockham's radix-4 steps, and a last step joins them.
/// </summary>
internal sealed class Fft
{
    private readonly int _size;
    private readonly double[] _cos;
    private readonly double[] _sin;
    private readonly double[] _joinCos;
    private readonly double[] _joinSin;
    private readonly double[] _spareRe;
    private readonly double[] _spareIm;

    public Fft(int size)
    {
        (_size, _cos, _sin) = (size, new double[size], new double[size]);
        (_joinCos, _joinSin, _spareRe, _spareIm) = (new double[size], new double[size], new double[size], new double[size]);
        for (var i = 0; i < size; i++)
        {
            (_sin[i], _cos[i]) = double.SinCosPi(-2.0 * i / size);
        }

        for (var i = 0; i < size; i++)
        {
            (_joinSin[i], _joinCos[i]) = (_sin[i / 4 * (i % 4)], _cos[i / 4 * (i % 4)]);
        }
    }

    /// <summary>The unscaled inverse, in place.</summary>
    public void Inverse(Span<double> re, Span<double> im) => Forward(im, re);

    /// <summary>X[k] = Σ x[n]·e^(−2πikn/N), in place.</summary>
    public void Forward(Span<double> re, Span<double> im)
    {
        Span<double> fromRe = re[.._size], fromIm = im[.._size], toRe = _spareRe, toIm = _spareIm;
        for (int length = _size / 4, stride = 1; length > 1; length /= 4, stride *= 4)
        {
            if (length == 2)
            {
                Radix2(AsLanes(fromRe), AsLanes(toRe));
                Radix2(AsLanes(fromIm), AsLanes(toIm));
            }
            else
            {
                Radix4(AsLanes(fromRe), AsLanes(fromIm), AsLanes(toRe), AsLanes(toIm), stride);
            }

            var heldRe = fromRe;
            var heldIm = fromIm;
            fromRe = toRe;
            fromIm = toIm;
            toRe = heldRe;
            toIm = heldIm;
        }

        Join(AsLanes(fromRe), AsLanes(fromIm), toRe, toIm);
        if (!toRe.Overlaps(re))
        {
            toRe.CopyTo(re);
            toIm.CopyTo(im);
        }
    }

    private static Span<Lanes> AsLanes(Span<double> values) => MemoryMarshal.Cast<double, Lanes>(values);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Radix2(Span<Lanes> from, Span<Lanes> to)
    {
        var half = from.Length / 2;
        for (var i = 0; i < half; i++)
        {
            (to[i], to[i + half]) = (from[i] + from[i + half], from[i] - from[i + half]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Radix4(Span<Lanes> re, Span<Lanes> im, Span<Lanes> toRe, Span<Lanes> toIm, int stride)
    {
        var quarter = re.Length / 4;
        for (var first = 0; first < quarter; first += stride)
        {
            var (cos1, cos2, cos3) =
                (Vector256.Create(_cos[4 * first]), Vector256.Create(_cos[8 * first]), Vector256.Create(_cos[12 * first]));
            var (sin1, sin2, sin3) =
                (Vector256.Create(_sin[4 * first]), Vector256.Create(_sin[8 * first]), Vector256.Create(_sin[12 * first]));
            for (int i = first, o = 4 * first; i < first + stride; i++, o++)
            {
                var (aRe, bRe, cRe, dRe) = (re[i], re[i + quarter], re[i + 2 * quarter], re[i + 3 * quarter]);
                var (aIm, bIm, cIm, dIm) = (im[i], im[i + quarter], im[i + 2 * quarter], im[i + 3 * quarter]);
                var (evenRe, evenIm, oddRe, oddIm) = (aRe + cRe, aIm + cIm, bRe + dRe, bIm + dIm);
                (toRe[o], toIm[o]) = (evenRe + oddRe, evenIm + oddIm);
                Turn(evenRe - oddRe, evenIm - oddIm, cos2, sin2, out toRe[o + 2 * stride], out toIm[o + 2 * stride]);
                (evenRe, evenIm, oddRe, oddIm) = (aRe - cRe, aIm - cIm, bIm - dIm, dRe - bRe);
                Turn(evenRe + oddRe, evenIm + oddIm, cos1, sin1, out toRe[o + stride], out toIm[o + stride]);
                Turn(evenRe - oddRe, evenIm - oddIm, cos3, sin3, out toRe[o + 3 * stride], out toIm[o + 3 * stride]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Join(Span<Lanes> re, Span<Lanes> im, Span<double> toRe, Span<double> toIm)
    {
        var cos = AsLanes(_joinCos);
        var sin = AsLanes(_joinSin);
        var quarter = re.Length;
        for (var k = 0; k < quarter; k++)
        {
            Turn(re[k], im[k], cos[k], sin[k], out var x, out var y);
            var (sumRe, sumIm) = (x.GetLower() + x.GetUpper(), y.GetLower() + y.GetUpper());
            var (gapRe, gapIm) = (x.GetLower() - x.GetUpper(), y.GetLower() - y.GetUpper());
            (toRe[k], toRe[k + 2 * quarter]) = (sumRe[0] + sumRe[1], sumRe[0] - sumRe[1]);
            (toIm[k], toIm[k + 2 * quarter]) = (sumIm[0] + sumIm[1], sumIm[0] - sumIm[1]);
            (toRe[k + quarter], toRe[k + 3 * quarter]) = (gapRe[0] + gapIm[1], gapRe[0] - gapIm[1]);
            (toIm[k + quarter], toIm[k + 3 * quarter]) = (gapIm[0] - gapRe[1], gapIm[0] + gapRe[1]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Turn(Lanes re, Lanes im, Lanes cos, Lanes sin, out Lanes turnedRe, out Lanes turnedIm) =>
        (turnedRe, turnedIm) = (re * cos - im * sin, re * sin + im * cos);
}
