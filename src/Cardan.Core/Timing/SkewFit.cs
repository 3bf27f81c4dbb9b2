namespace Cardan.Core.Timing;

/// <summary>
/// Measures how far two devices' samples are out of step, which their arrival times cannot show. A motor's speed always wanders
/// a little, and a skew makes the twist between the shafts follow that wander in proportion.
/// </summary>
internal sealed class SkewFit
{
    /// <summary>The windows in one measurement.</summary>
    public const int Windows = 8;

    // A real twist is not white noise, so the scatter understates the error.
    private const double Caution = 2;
    private const double MinError = 2e-5;

    private readonly List<Window> _windows = new(Windows);

    /// <summary>Every so many windows, gives what a shift needs added, in s, and the error of that.</summary>
    /// <param name="twist">The window's mean twist, as found with the present shift.</param>
    /// <param name="pace">Seconds of the input's clock in one of the output's.</param>
    public (double Skew, double Error)? Add(double time, double omega, double twist, Func<double, double> shiftAt, double pace)
    {
        _windows.Add(new(time, omega, twist, shiftAt(time)));
        if (_windows.Count < Windows)
        {
            return null;
        }

        var speeds = Wander(window => window.Omega);
        var twists = Wander(window => window.Twist + window.Omega / pace * (window.Shift - shiftAt(window.Time)));
        _windows.Clear();
        var power = speeds.Sum(speed => speed * speed);
        var skew = speeds.Zip(twists, (speed, change) => speed * change).Sum() / power;
        var scatter = speeds.Zip(twists, (speed, change) => Math.Pow(change - skew * speed, 2)).Sum() / (Windows - 3);
        return power > 0 ? (skew, Math.Max(MinError, Caution * Math.Sqrt(scatter / power))) : null;
    }

    /// <summary>What is left of a series beside a straight line, which a clock's rate would make.</summary>
    private double[] Wander(Func<Window, double> series)
    {
        double[] times = [.. _windows.Select(window => window.Time - _windows[0].Time)];
        double[] values = [.. _windows.Select(series)];
        var (start, slope) = MathNet.Numerics.Fit.Line(times, values);
        return [.. values.Select((value, n) => value - start - slope * times[n])];
    }

    private readonly record struct Window(double Time, double Omega, double Twist, double Shift);
}
