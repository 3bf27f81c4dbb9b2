namespace Cardan.Core.Kinematics;

/// <summary>
/// An angle with its first two time derivatives. Arithmetic on it applies the chain rule,
/// so one joint formula gives the exact ω and ε of any chain.
/// </summary>
/// <param name="Angle">In rad.</param>
/// <param name="Omega">In rad/s.</param>
/// <param name="Epsilon">In rad/s².</param>
public readonly record struct Motion(double Angle, double Omega = 0, double Epsilon = 0)
{
    internal Motion Plus(double constant) => this with { Angle = Angle + constant };

    internal Motion Plus(Motion other) => new(Angle + other.Angle, Omega + other.Omega, Epsilon + other.Epsilon);

    internal Motion Times(double factor) => new(Angle * factor, Omega * factor, Epsilon * factor);

    internal Motion Times(Motion other) => new(
        Angle * other.Angle,
        Omega * other.Angle + Angle * other.Omega,
        Epsilon * other.Angle + 2 * Omega * other.Omega + Angle * other.Epsilon);

    internal (Motion Sin, Motion Cos) SinCos()
    {
        var (sin, cos) = Math.SinCos(Angle);
        return (Through(sin, cos, -sin), Through(cos, -sin, -cos));
    }

    internal Motion Sqrt()
    {
        var root = Math.Sqrt(Angle);
        return Through(root, 0.5 / root, -0.25 / (root * Angle));
    }

    internal static Motion Atan2(Motion y, Motion x)
    {
        var square = x.Angle * x.Angle + y.Angle * y.Angle;
        var rate = (x.Angle * y.Omega - y.Angle * x.Omega) / square;
        var stretch = 2 * (x.Angle * x.Omega + y.Angle * y.Omega);
        return new(Math.Atan2(y.Angle, x.Angle), rate, (x.Angle * y.Epsilon - y.Angle * x.Epsilon - rate * stretch) / square);
    }

    private Motion Through(double value, double slope, double curvature) =>
        new(value, slope * Omega, slope * Epsilon + curvature * Omega * Omega);
}
