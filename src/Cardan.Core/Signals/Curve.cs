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

        // Across a gap, the outer two stand off by half its length, or else their noise would bend it.
        var (first, last) = (i - 1, i + 2);
        while (first > 0 && t[i] - t[first] < (since + until) / 2)
        {
            first--;
        }

        while (last + 1 < t.Length && t[last] - t[i + 1] < (since + until) / 2)
        {
            last++;
        }

        var slope = (x[i + 1] - x[i]) / (since + until);
        var before = (slope - (x[i] - x[first]) / (t[i] - t[first])) / (t[i + 1] - t[first]);
        var after = ((x[last] - x[i + 1]) / (t[last] - t[i + 1]) - slope) / (t[last] - t[i]);
        var weight = (t[i] - t[first]) / (t[i] - t[first] + t[last] - t[i + 1]);
        return chord - since * until * double.Lerp(after, before, weight);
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
