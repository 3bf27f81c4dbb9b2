namespace Cardan.Rig.Drivers.Simulation;

/// <summary>A value that follows its target at a limited rate, with the corners rounded so that two derivatives stay continuous.</summary>
internal sealed class Glide(double start, double maxRate)
{
    private const double LagSeconds = 0.1;

    private double _ramp = start;
    private double _lagged = start;

    public double Value { get; private set; } = start;

    /// <param name="rate">In place of the usual one.</param>
    public double Step(double target, double seconds, double? rate = null)
    {
        var step = (rate ?? maxRate) * seconds;
        var share = seconds / (LagSeconds + seconds);
        _ramp = Math.Clamp(target, _ramp - step, _ramp + step);
        _lagged += share * (_ramp - _lagged);
        Value += share * (_lagged - Value);
        if (_ramp == target && Math.Abs(_lagged - target) + Math.Abs(Value - target) < 1e-9)
        {
            Value = _lagged = target;
        }

        return Value;
    }
}
