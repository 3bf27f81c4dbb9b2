namespace Cardan.Core.Signals;

/// <summary>Reads a smooth signal between its unevenly spaced samples. It is quickest when asked in rising order.</summary>
internal ref struct Curve(ReadOnlySpan<double> times, ReadOnlySpan<double> values)
{
    private const int Points = 6;

    private readonly ReadOnlySpan<double> _times = times;
    private readonly ReadOnlySpan<double> _values = values;
    private int _left;

    public double At(double time)
    {
        var t = _times;
        var i = _left;
        while (i + 2 < t.Length && t[i + 1] <= time)
        {
            i++;
        }

        while (i > 0 && t[i] > time)
        {
            i--;
        }

        _left = i;
        var (since, until) = (time - t[i], t[i + 1] - time);
        var besideSample = Math.Min(since, until) < 0.02 * (since + until);
        return !besideSample && TryPolynomial(i - 2, time, out var value) ? value : Parabola(i, since, until);
    }

    /// <summary>The chord, bent by the curvature over four samples. Samples that nearly coincide cannot upset it.</summary>
    private readonly double Parabola(int i, double since, double until)
    {
        var t = _times;
        var x = _values;
        var chord = x[i] + (x[i + 1] - x[i]) * since / (since + until);
        if (i == 0 || i + 2 >= t.Length)
        {
            return chord;
        }

        var (before, after) = ((x[i + 1] - x[i - 1]) / (t[i + 1] - t[i - 1]), (x[i + 2] - x[i]) / (t[i + 2] - t[i]));
        return chord - since * until * (after - before) / (t[i + 2] + t[i] - t[i + 1] - t[i - 1]);
    }

    /// <summary>Lagrange's polynomial through six samples, unless their spacing would make it magnify noise.</summary>
    private readonly bool TryPolynomial(int first, double time, out double value)
    {
        value = 0;
        if (first < 0 || first + Points > _times.Length)
        {
            return false;
        }

        var t = _times.Slice(first, Points);
        var x = _values.Slice(first, Points);
        var gain = 0.0;
        for (var j = 0; j < Points; j++)
        {
            var (above, below) = (1.0, 1.0);
            for (var k = 0; k < Points; k++)
            {
                if (k != j)
                {
                    (above, below) = (above * (time - t[k]), below * (t[j] - t[k]));
                }
            }

            var weight = above / below;
            (value, gain) = (value + weight * (x[j] - x[2]), gain + weight * weight);
        }

        value += x[2];
        return gain < 2;
    }
}
