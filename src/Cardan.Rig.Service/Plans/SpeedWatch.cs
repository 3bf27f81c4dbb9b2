namespace Cardan.Rig.Service.Plans;

/// <summary>Tells when a speed has come to rest at its target, from readings taken five times a second.</summary>
/// <param name="tolerance">A fraction of the target.</param>
internal sealed class SpeedWatch(double targetRpm, double tolerance)
{
    private const double ReadingsPerSecond = 5;

    // Between the two halves of the window. ε goes with the square of the speed, so this is 1 % of it.
    private const double MostDrift = 0.005;

    // Two seconds, or four revolutions of a slow shaft, over which its ripple averages out.
    private readonly int _window = 2 * (int)Math.Ceiling(ReadingsPerSecond * Math.Max(1, 2 * 60 / targetRpm));
    private readonly Queue<double> _readings = [];

    /// <param name="rpm">In either direction. Null where it is not known.</param>
    public bool IsSteady(double? rpm)
    {
        var speed = Math.Abs(rpm ?? 0);
        if (Math.Abs(speed / targetRpm - 1) > tolerance)
        {
            _readings.Clear();
            return false;
        }

        _readings.Enqueue(speed);
        if (_readings.Count > _window)
        {
            _readings.Dequeue();
        }

        return _readings.Count == _window
            && Math.Abs(_readings.Take(_window / 2).Average() - _readings.Skip(_window / 2).Average()) <= MostDrift * targetRpm;
    }
}
