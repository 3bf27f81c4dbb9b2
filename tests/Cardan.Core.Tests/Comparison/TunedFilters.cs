using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.LinearAlgebra;

namespace Cardan.Core.Tests.Comparison;

/// <summary>The filters that a lab would otherwise use, tuned with the truth in hand. Each gives its least RMS error of ε.</summary>
internal sealed class TunedFilters
{
    private const int Judged = 1500;

    private readonly double _rateHz;
    private readonly double[] _angle;
    private readonly int[] _rows;
    private readonly double[] _truth;

    /// <summary>They are judged in the middle 80 % of the run.</summary>
    public TunedFilters(TrueBench bench, IReadOnlyList<Row> rows, Func<double, double> epsilon)
    {
        var line =
            Interpolate.Linear(rows.Select(row => row.Microseconds * 1e-6), rows.Select(row => row.Output * Math.Tau / bench.Counts));
        _rateHz = bench.RateHz;
        _angle = [.. rows.Select((_, n) => line.Interpolate(n / _rateHz))];
        _rows = [.. Enumerable.Range(0, Judged).Select(n => (int)(rows.Count * (0.1 + 0.8 * n / Judged)) + n % 7)];
        _truth = [.. _rows.Select(row => epsilon(row / _rateHz))];
    }

    /// <summary>Over degrees 2, 4 and 6, and windows of 9 to 801 samples.</summary>
    public double SavitzkyGolay() => (
        from degree in (int[])[2, 4, 6]
        from half in Enumerable.Range(0, 40).Select(n => (int)(4 * Math.Pow(100, n / 39.0))).Where(half => half < _rows[0] - 7)
        let taps = Taps(degree, half)
        select Error(row => Apply(taps, _angle.AsSpan(row - half)))).Min();

    /// <summary>A sharp cut of the whole record's spectrum, at 100 frequencies from 3 Hz to a quarter of the rate.</summary>
    public double LowPass()
    {
        var count = _angle.Length;
        double[] times = [.. _angle.Select((_, n) => n / _rateHz)];
        var trend = Polynomial.Fit(times, _angle, 3);
        var trendEpsilon = trend.Differentiate().Differentiate();
        double Taper(int n) => (1 + SpecialFunctions.Erf(Math.Min(n, count - 1 - n) * 80.0 / count - 4)) / 2;
        Complex[] spectrum = [.. times.Select((t, n) => new Complex(Taper(n) * (_angle[n] - trend.Evaluate(t)), 0))];
        Fourier.Forward(spectrum);
        var hz = Fourier.FrequencyScale(count, _rateHz);
        return Enumerable.Range(0, 100).Select(n => 3 * Math.Pow(_rateHz / 12, n / 99.0)).Min(cut =>
        {
            Complex[] second = [.. spectrum.Select((bin, k) => Math.Abs(hz[k]) < cut ? -Math.Pow(Math.Tau * hz[k], 2) * bin : 0)];
            Fourier.Inverse(second);
            return Error(row => second[row].Real + trendEpsilon.Evaluate(times[row]));
        });
    }

    private static double Apply(double[] taps, ReadOnlySpan<double> angle)
    {
        var sum = 0.0;
        for (var i = 0; i < taps.Length; i++)
        {
            sum += taps[i] * (angle[i] - angle[0]);
        }

        return sum;
    }

    private double Error(Func<int, double> epsilon) => Math.Sqrt(_rows.Select((row, n) => Math.Pow(epsilon(row) - _truth[n], 2)).Average());

    private double[] Taps(int degree, int half)
    {
        var powers = CreateMatrix.Dense(2 * half + 1, degree + 1, (row, power) => Math.Pow((row - half) / (double)half, power));
        return (powers * powers.TransposeThisAndMultiply(powers).Inverse().Column(2) * 2 * Math.Pow(_rateHz / half, 2)).ToArray();
    }
}
