using MathNet.Numerics.LinearAlgebra;

namespace Cardan.Core.Tests.Comparison;

/// <summary>The filter that a lab would otherwise use, tuned with the truth in hand.</summary>
internal static class SavitzkyGolay
{
    private const int Judged = 400;

    /// <summary>The least RMS error of ε over degrees 2, 4 and 6 and windows of 9 to 801 samples, in the middle 80 % of a run.</summary>
    public static double BestError(TrueBench bench)
    {
        var angle = OnEvenGrid(bench);
        int[] rows = [.. Enumerable.Range(0, Judged).Select(n => (int)(angle.Length * (0.1 + 0.8 * n / Judged)) + n % 7)];
        double[] truth = [.. rows.Select(row => bench.OutputMotion(row / bench.RateHz).Epsilon)];
        var errors =
            from degree in (int[])[2, 4, 6]
            from half in Enumerable.Range(0, 24).Select(n => (int)(4 * Math.Pow(100, n / 23.0))).Where(half => half < rows[0] - 7)
            let taps = Taps(degree, half, bench.RateHz)
            select Math.Sqrt(rows.Select((row, n) => Math.Pow(Apply(taps, angle.AsSpan(row - half)) - truth[n], 2)).Average());
        return errors.Min();
    }

    private static double[] Taps(int degree, int half, double rateHz)
    {
        var powers = CreateMatrix.Dense(2 * half + 1, degree + 1, (row, power) => Math.Pow((row - half) / (double)half, power));
        return (powers * powers.TransposeThisAndMultiply(powers).Inverse().Column(2) * 2 * Math.Pow(rateHz / half, 2)).ToArray();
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

    private static double[] OnEvenGrid(TrueBench bench)
    {
        double[] times = [.. bench.Microseconds().Select(us => us * 1e-6)];
        var line = MathNet.Numerics.Interpolate.Linear(times, times.Select(t => bench.OutputCount(t) * Math.Tau / bench.Counts));
        return [.. times.Select((_, n) => line.Interpolate(n / bench.RateHz))];
    }
}
