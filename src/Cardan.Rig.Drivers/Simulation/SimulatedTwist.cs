using Cardan.Core;
using Cardan.Core.Dynamics;

namespace Cardan.Rig.Drivers.Simulation;

/// <summary>The twist of the simulated shaft after the joints. One thread steps it; any may change its mode.</summary>
/// <param name="load">The load's torque over the output's inertia.</param>
internal sealed class SimulatedTwist(SimulatorSettings settings, double load)
{
    // The twist that a shaft had dies away in about this time when another takes its place, so that no count jumps.
    private const double ChangeSeconds = 0.1;

    private double _modeHz = settings.ModeHz;
    private double _followedHz;
    private TwistIntegrator? _shaft;
    private double _drive;
    private double _leftOver;

    /// <summary>0 is rigid.</summary>
    public double ModeHz
    {
        get => Volatile.Read(ref _modeHz);
        set => Volatile.Write(ref _modeHz, value);
    }

    /// <summary>Moves on by some seconds, at whose end the joints' output has an ε, and returns the twist.</summary>
    public double Step(double seconds, double epsilon)
    {
        if (ModeHz is var hz && hz != _followedHz)
        {
            _leftOver += _shaft?.Twist ?? 0;
            _shaft = hz > 0 ? new(new(Math.Tau * hz, settings.DampingRatio, Units.Radians(settings.BacklashDeg), load)) : null;
            _leftOver -= seconds > 0 ? _shaft?.Twist ?? 0 : 0;
            _followedHz = hz;
        }

        _shaft?.Advance(seconds, _drive, epsilon);
        _drive = epsilon;
        _leftOver = Math.Abs(_leftOver) < 1e-12 ? 0 : _leftOver * (1 - seconds / (ChangeSeconds + seconds));
        return (_shaft?.Twist ?? 0) + _leftOver;
    }
}
