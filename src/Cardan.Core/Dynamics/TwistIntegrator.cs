namespace Cardan.Core.Dynamics;

/// <summary>Follows an elastic shaft's twist through time, driven by the ε of the joints' output, by Runge-Kutta steps.</summary>
internal sealed class TwistIntegrator(ElasticShaft shaft)
{
    // Radians of the mode's cycle in one step. The frequency then errs by 3·10⁻⁵.
    private const double MaxStep = 0.25;

    public double Twist { get; private set; } = shaft.StaticTwist;

    public double Rate { get; private set; }

    /// <summary>The output's ε.</summary>
    public double Acceleration => shaft.Acceleration(Twist, Rate);

    /// <summary>Goes on by some time, in which the drive changes evenly from one ε to another.</summary>
    public void Advance(double seconds, double from, double to)
    {
        var steps = (int)Math.Ceiling(seconds * shaft.Mode * Math.Max(1, 2 * shaft.Damping) / MaxStep);
        var (h, change) = (seconds / steps, (to - from) / steps);
        var (x, v) = (Twist, Rate);
        for (var n = 0; n < steps; n++)
        {
            var drive = from + n * change;
            var a1 = drive - shaft.Acceleration(x, v);
            var a2 = drive + change / 2 - shaft.Acceleration(x + h / 2 * v, v + h / 2 * a1);
            var a3 = drive + change / 2 - shaft.Acceleration(x + h / 2 * v + h * h / 4 * a1, v + h / 2 * a2);
            var a4 = drive + change - shaft.Acceleration(x + h * v + h * h / 2 * a2, v + h * a3);
            x += h * v + h * h / 6 * (a1 + a2 + a3);
            v += h / 6 * (a1 + 2 * a2 + 2 * a3 + a4);
        }

        (Twist, Rate) = (x, v);
    }
}
