using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Cardan.Core.Signals;

/// <summary>
/// Least-squares fit of a mean and orders of an angle to several series at once, from running sums. It works on the samples
/// as they fall, so uneven sampling and lost lines bias nothing, and its memory does not grow with their number.
/// </summary>
internal sealed class HarmonicFit(int series)
{
    public const int HighestOrder = 8;

    /// <summary>The most rows that <see cref="Add"/> takes.</summary>
    public const int Batch = 256;

    private const int MostTerms = 2 * HighestOrder + 1;

    // Series that are summed in one pass, so that no sum waits for the one before. Those past the last are zero.
    private const int Together = 3;

    private readonly Complex[] _powers = new Complex[MostTerms];
    private readonly Complex[] _products = new Complex[(series + Together - 1) * (HighestOrder + 1)];
    private readonly double[] _factor = new double[MostTerms * MostTerms];
    private readonly double[] _work = new double[4 * Batch];
    private readonly double[] _values = new double[(series + Together - 1) * Batch];
    private int _terms;

    public double Count => _powers[0].Real;

    /// <summary>To be filled before <see cref="Add"/>.</summary>
    public Span<double> Angles => _work.AsSpan(0, Batch);

    /// <summary>To be filled before <see cref="Add"/>.</summary>
    public Span<double> Values(int index) => _values.AsSpan(index * Batch, Batch);

    public void Clear()
    {
        Array.Clear(_powers);
        Array.Clear(_products);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int count)
    {
        var vectors = (count + Vector<double>.Count - 1) / Vector<double>.Count;
        var cos = Lanes(_work, 0, vectors);
        var sin = Lanes(_work, 1, vectors);
        var re = Lanes(_work, 2, vectors);
        var im = Lanes(_work, 3, vectors);
        var padded = vectors * Vector<double>.Count;
        Angles[count..padded].Clear();
        for (var i = 0; i < cos.Length; i++)
        {
            (sin[i], cos[i]) = Sines.Of(cos[i]);
            (re[i], im[i]) = (Vector<double>.One, Vector<double>.Zero);
        }

        // Lanes past the last row have no weight.
        _work.AsSpan(2 * Batch + count, padded - count).Clear();
        for (var index = 0; index < series; index++)
        {
            Values(index)[count..padded].Clear();
        }

        for (var k = 0; k < MostTerms; k++)
        {
            for (var index = 0; index < series && k <= HighestOrder; index += Together)
            {
                AddProducts(k, index, re, im);
            }

            var (sumRe, sumIm) = (Vector<double>.Zero, Vector<double>.Zero);
            for (var i = 0; i < re.Length; i++)
            {
                var (x, y) = (re[i], im[i]);
                (sumRe, sumIm) = (sumRe + x, sumIm + y);
                re[i] = Vector.MultiplyAddEstimate(x, cos[i], -(y * sin[i]));
                im[i] = Vector.MultiplyAddEstimate(x, sin[i], y * cos[i]);
            }

            _powers[k] += new Complex(Vector.Sum(sumRe), Vector.Sum(sumIm));
        }
    }

    /// <summary>Factors the normal equations for as many of the orders as the angles tell apart, and returns that number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Prepare(int orders)
    {
        for (_terms = 0; _terms <= 2 * orders; _terms++)
        {
            var row = _factor.AsSpan(_terms * MostTerms, _terms + 1);
            for (var j = 0; j < row.Length; j++)
            {
                var other = _factor.AsSpan(j * MostTerms, j + 1);
                var sum = Gram(_terms, j);
                for (var k = 0; k < j; k++)
                {
                    sum -= row[k] * other[k];
                }

                row[j] = j < _terms ? sum * other[j] : 1 / Math.Sqrt(sum);
            }

            // A term that the lower ones nearly imitate would only magnify noise.
            if (!(row[^1] * row[^1] * Count < 20))
            {
                break;
            }
        }

        _terms -= (_terms + 1) % 2;
        return _terms / 2;
    }

    /// <summary>Writes A·e^(ip) for each order's term A·sin(kφ + p), and returns the mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Solve(int index, Span<Complex> orders)
    {
        Span<double> x = stackalloc double[_terms];
        for (var i = 0; i < x.Length; i++)
        {
            var product = _products[index * (HighestOrder + 1) + (i + 1) / 2];
            var sum = i % 2 == 1 ? product.Imaginary : product.Real;
            for (var k = 0; k < i; k++)
            {
                sum -= _factor[i * MostTerms + k] * x[k];
            }

            x[i] = sum * _factor[i * MostTerms + i];
        }

        for (var i = x.Length - 1; i >= 0; i--)
        {
            x[i] *= _factor[i * MostTerms + i];
            for (var k = 0; k < i; k++)
            {
                x[k] -= _factor[i * MostTerms + k] * x[i];
            }
        }

        for (var k = 1; 2 * k < x.Length; k++)
        {
            orders[k - 1] = new Complex(x[2 * k - 1], x[2 * k]);
        }

        return x[0];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddProducts(int k, int first, ReadOnlySpan<Vector<double>> re, ReadOnlySpan<Vector<double>> im)
    {
        var a = Lanes(_values, first, re.Length);
        var b = Lanes(_values, first + 1, re.Length);
        var c = Lanes(_values, first + 2, re.Length);
        Vector<double> aRe = default, aIm = default, bRe = default, bIm = default, cRe = default, cIm = default;
        for (var i = 0; i < re.Length; i++)
        {
            var (x, y) = (re[i], im[i]);
            (aRe, aIm) = (Vector.MultiplyAddEstimate(a[i], x, aRe), Vector.MultiplyAddEstimate(a[i], y, aIm));
            (bRe, bIm) = (Vector.MultiplyAddEstimate(b[i], x, bRe), Vector.MultiplyAddEstimate(b[i], y, bIm));
            (cRe, cIm) = (Vector.MultiplyAddEstimate(c[i], x, cRe), Vector.MultiplyAddEstimate(c[i], y, cIm));
        }

        _products[first * (HighestOrder + 1) + k] += new Complex(Vector.Sum(aRe), Vector.Sum(aIm));
        _products[(first + 1) * (HighestOrder + 1) + k] += new Complex(Vector.Sum(bRe), Vector.Sum(bIm));
        _products[(first + 2) * (HighestOrder + 1) + k] += new Complex(Vector.Sum(cRe), Vector.Sum(cIm));
    }

    private static Span<Vector<double>> Lanes(double[] rows, int row, int vectors) =>
        MemoryMarshal.Cast<double, Vector<double>>(rows.AsSpan(row * Batch, Batch))[..vectors];

    /// <summary>Σ of the product of terms i ≥ j, where the terms are 1, sin φ, cos φ, sin 2φ, cos 2φ, …</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Gram(int i, int j)
    {
        var (sum, difference) = (_powers[(i + 1) / 2 + (j + 1) / 2], _powers[(i + 1) / 2 - (j + 1) / 2]);
        return 0.5 * (i % 2, j % 2) switch
        {
            (1, 1) => difference.Real - sum.Real,
            (1, _) => sum.Imaginary + difference.Imaginary,
            (_, 1) => sum.Imaginary - difference.Imaginary,
            _ => difference.Real + sum.Real,
        };
    }
}
