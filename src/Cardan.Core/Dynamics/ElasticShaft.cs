using System.Numerics;

namespace Cardan.Core.Dynamics;

/// <summary>The shaft after the joints, with the output's inertia on it. Its twist is the joints' output angle less the shaft's.</summary>
/// <param name="Mode">√(k/I), in rad/s.</param>
/// <param name="Damping">ζ.</param>
/// <param name="Backlash">The whole free play, in rad.</param>
/// <param name="Load">The load's torque over the inertia, in rad/s².</param>
internal sealed record ElasticShaft(double Mode, double Damping, double Backlash = 0, double Load = 0)
{
    /// <summary>The twist under the load alone.</summary>
    public double StaticTwist => Load / (Mode * Mode) + Math.Sign(Load) * Backlash / 2;

    /// <summary>The output's motion over the joints', at a steady frequency in rad/s and with no backlash.</summary>
    public Complex Response(double frequency)
    {
        var ratio = frequency / Mode;
        var spring = new Complex(1, 2 * Damping * ratio);

        // An undamped shaft has no steady state at its mode.
        var whole = spring - ratio * ratio;
        return spring / (whole.Magnitude < 1e-3 ? 1e-3 : whole);
    }

    /// <summary>The output's ε. Within the play the damper is idle too, and a contact never pulls.</summary>
    public double Acceleration(double twist, double rate)
    {
        var pressed = twist - Math.Clamp(twist, -Backlash / 2, Backlash / 2);
        var torque = Mode * (Mode * pressed + 2 * Damping * rate);
        return (Backlash > 0 && torque * pressed <= 0 ? 0 : torque) - Load;
    }
}
