using Cardan.Core.Signals;

namespace Cardan.Core.Timing;

/// <summary>
/// Measures a counter's true modulus from the step that its unwrapped angle makes at each wrap. A seventh difference across the
/// wrap keeps a step and removes smooth motion. One wrap gives it to about a count, and many average that down.
/// </summary>
internal sealed class WrapSteps
{
    private const int Points = 8;

    // Each point is the mean of a few rows, as long as a turn still has 32 points. Under 24, a joint's ripple gets through.
    private const int MaxRowsInPoint = 4;
    private const int PointsInTurn = 32;
    private const int MinRowsInTurn = 24;
    private const int Reach = Points / 2 * MaxRowsInPoint;

    // Of one wrap's estimate from single rows, in steps of the resolution.
    private const double Noise = 0.85;

    // Enough to give the modulus to a twentieth of a count.
    private const int MaxEstimates = 256;

    private readonly double[] _time = new double[2 * Reach];
    private readonly double[] _angle = new double[2 * Reach];

    // Sampling in step with the shaft repeats the same errors, which must not count twice.
    private readonly HashSet<long> _seen = [];
    private int _rows;
    private Crossing? _crossing;
    private int _awaited;
    private (double Sum, double Squares, double Expected) _sums;
    private double _first;

    /// <summary>Null before the second wrap.</summary>
    public (double Modulus, double StdError)? Estimate
    {
        get
        {
            var n = _seen.Count;
            var scatter = (_sums.Squares - _sums.Sum * _sums.Sum / n) / (n - 1);
            return n < 2 ? null : (_first + _sums.Sum / n, Math.Sqrt(Math.Max(scatter, _sums.Expected / n) / n));
        }
    }

    /// <summary>The next row is the first after a wrap.</summary>
    public void Cross(Crossing crossing)
    {
        _crossing = crossing;
        _awaited = Reach;
    }

    public void Add(ReadOnlySpan<double> time, ReadOnlySpan<double> angle)
    {
        var first = _crossing is null ? 0 : Math.Min(_awaited, time.Length);
        Remember(time[..first], angle[..first]);
        _awaited -= first;
        if (_crossing is { } crossing && _awaited == 0)
        {
            _crossing = null;
            Measure(crossing);
        }

        Remember(time[first..], angle[first..]);
    }

    /// <summary>The rows to come do not follow those before.</summary>
    public void Interrupt()
    {
        _rows = 0;
        _crossing = null;
    }

    private void Remember(ReadOnlySpan<double> time, ReadOnlySpan<double> angle)
    {
        var count = Math.Min(time.Length, _time.Length);
        _time.AsSpan(count).CopyTo(_time);
        _angle.AsSpan(count).CopyTo(_angle);
        time[^count..].CopyTo(_time.AsSpan(^count));
        angle[^count..].CopyTo(_angle.AsSpan(^count));
        _rows = Math.Min(_rows + count, _time.Length);
    }

    private void Measure(Crossing crossing)
    {
        var perRow = Math.Abs(_angle[^1] - _angle[0]) / (_angle.Length - 1);

        // A slow count steps at every wrap, as at any other reading.
        var tellsNothing = perRow < 3 * crossing.Resolution * Math.Abs(crossing.Radians) || perRow * MinRowsInTurn > Math.Tau;
        if (_rows < _time.Length || tellsNothing || _seen.Count == MaxEstimates)
        {
            return;
        }

        var rows = (int)Math.Clamp(Math.Tau / perRow / PointsInTurn, 1, MaxRowsInPoint);
        var step = Step(rows) / crossing.Radians;
        if (_seen.Add(unchecked(10_007 * (long)(crossing.Reading / crossing.Resolution) + (long)Math.Round(100 * step / crossing.Resolution))))
        {
            var modulus = Math.Abs(crossing.Added - step);
            _first = _seen.Count == 1 ? modulus : _first;
            _sums.Sum += modulus - _first;
            _sums.Squares += Math.Pow(modulus - _first, 2);
            _sums.Expected += Math.Pow(Noise * crossing.Resolution, 2) / rows;
        }
    }

    /// <summary>The divided difference of the angle over that of a unit step, which holds for uneven times too.</summary>
    private double Step(int rows)
    {
        Span<double> time = stackalloc double[Points];
        Span<double> angle = stackalloc double[Points];
        for (var i = 0; i < Points; i++)
        {
            var first = Reach + (i - Points / 2) * rows;
            time[i] = Robust.Mean(_time.AsSpan(first, rows)) - _time[Reach];
            angle[i] = Robust.Mean(_angle.AsSpan(first, rows)) - _angle[Reach];
        }

        var (measured, unit) = (0.0, 0.0);
        for (var i = 0; i < Points; i++)
        {
            var weight = 1.0;
            for (var j = 0; j < Points; j++)
            {
                weight /= j == i ? 1 : time[i] - time[j];
            }

            measured += weight * angle[i];
            unit += i >= Points / 2 ? weight : 0;
        }

        return measured / unit;
    }

    /// <summary>One wrap, in the channel's raw unit.</summary>
    /// <param name="Added">What unwrapping added to the readings: the modulus in use, with a sign.</param>
    /// <param name="Radians">The angle of one raw unit.</param>
    internal readonly record struct Crossing(double Reading, double Added, double Radians, double Resolution);
}
