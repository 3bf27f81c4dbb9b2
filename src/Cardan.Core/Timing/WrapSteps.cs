using Cardan.Core.Signals;

namespace Cardan.Core.Timing;

/// <summary>
/// Measures a counter's true modulus from the readings on both sides of each wrap. A seventh difference across the wrap keeps
/// a step and removes smooth motion. One wrap gives it to about a count, and many average that down. Values are raw.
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

    // Standard errors that a step must reach. Every channel is asked at every wrap, so chance must not suffice.
    private const double Sigmas = 4.5;

    // Enough to give the modulus to a twentieth of a count.
    private const int MaxEstimates = 256;

    // The last good rows, and then the rows after the wrap.
    private readonly double[] _time = new double[2 * Reach];
    private readonly double[] _values = new double[2 * Reach];

    // Sampling in step with the shaft repeats the same errors, which must not count twice.
    private readonly HashSet<long> _seen = [];
    private int _rows;
    private double _first;
    private (double Sum, double Squares, double Expected, double Bias) _sums;

    /// <summary>The measured modulus, where it is clearly not the given one.</summary>
    public double? Unlike(double modulus)
    {
        var n = _seen.Count;
        if (n == 0)
        {
            return null;
        }

        var mean = _first + _sums.Sum / n;
        var scatter = (_sums.Squares - _sums.Sum * _sums.Sum / n) / Math.Max(1, n - 1);
        var error = Math.Sqrt(Math.Max(scatter, _sums.Expected / n) / n);
        return Math.Abs(mean - modulus) > Math.Max(_sums.Bias / n, Sigmas * error) ? mean : null;
    }

    /// <summary>Forgets the estimates.</summary>
    public void Clear()
    {
        _seen.Clear();
        _sums = default;
    }

    /// <summary>The rows to come do not follow those before.</summary>
    public void Interrupt() => _rows = 0;

    /// <summary>Takes good rows, whose values are now in radians.</summary>
    public void Remember(ReadOnlySpan<double> time, ReadOnlySpan<double> angle)
    {
        var count = Math.Min(time.Length, Reach);
        _time.AsSpan(count..Reach).CopyTo(_time);
        _values.AsSpan(count..Reach).CopyTo(_values);
        time[^count..].CopyTo(_time.AsSpan(Reach - count));
        angle[^count..].CopyTo(_values.AsSpan(Reach - count));
        _rows = Math.Min(_rows + count, Reach);
    }

    /// <summary>Takes the rows from a wrap on, as they were read.</summary>
    public void Measure(ShaftCounter shaft, ReadOnlySpan<double> time, ReadOnlySpan<double> readings)
    {
        var perRow = Math.Abs(shaft.Speed) * (time[0] - _time[Reach - 1]);
        var rowsInTurn = Math.Tau / (perRow * Math.Abs(shaft.Radians));
        var rows = (int)Math.Clamp(rowsInTurn / PointsInTurn, 1, MaxRowsInPoint);
        var needed = Points / 2 * rows;
        if (Math.Min(_rows, time.Length) < needed || rowsInTurn < MinRowsInTurn || _seen.Count == MaxEstimates)
        {
            return;
        }

        for (var i = 0; i < needed; i++)
        {
            // These rows have not been checked yet.
            var speed = i < 2 ? shaft.Speed : (readings[i - 1] - readings[i - 2]) / (time[i - 1] - time[i - 2]);
            if (i > 0 && !(Math.Abs(readings[i] - readings[i - 1] - speed * (time[i] - time[i - 1])) <= 1.5 * shaft.Tolerance))
            {
                return;
            }

            _time[Reach + i] = time[i];
            _values[Reach + i] = _values[Reach - 1] + (readings[i] - readings[0]) * shaft.Radians;
        }

        // With the fall taken out whole, the step that is left is minus what the shaft did in that row.
        var modulus = Math.Abs(shaft.LastReading - readings[0] - Step(rows) / shaft.Radians);
        Add(modulus, readings[0], shaft.Step, rows, slow: perRow < 3 * shaft.Step);
    }

    private void Add(double modulus, double reading, double resolution, int rows, bool slow)
    {
        if (_seen.Add(unchecked(10_007 * (long)(reading / resolution) + (long)Math.Round(100 * modulus / resolution))))
        {
            _first = _seen.Count == 1 ? modulus : _first;
            _sums.Sum += modulus - _first;
            _sums.Squares += Math.Pow(modulus - _first, 2);
            _sums.Expected += Math.Pow(Noise * resolution, 2) / (slow ? 1 : rows);

            // Under half a step changes no count. A slow count makes one step at every wrap, as at any other reading.
            _sums.Bias += (slow ? 1.5 : 0.5) * resolution;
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
            angle[i] = Robust.Mean(_values.AsSpan(first, rows)) - _values[Reach];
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
}
