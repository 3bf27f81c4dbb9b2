namespace Cardan.Testing;

/// <summary>A joint for the tests' truth, in degrees.</summary>
public sealed record TrueJoint(
    double Angle, double Phase = 0, double Plane = 0, double InputTrunnion = 90, double OutputTrunnion = 90, double CrossError = 0);

/// <summary>
/// A driveline built from vectors in space, with no joint formula: each driven yoke is turned by Newton's method
/// until the two arms of its cross meet at their angle.
/// </summary>
public static class VectorDriveline
{
    /// <summary>The last shaft's angle in radians, up to a constant.</summary>
    public static double OutputAngle(double input, IReadOnlyList<TrueJoint> joints)
    {
        var (shaft, toward) = (new Vector(0, 0, 1), new Vector(1, 0, 0));
        var yoke = toward.Turned(shaft, input);
        var total = input;
        foreach (var joint in joints)
        {
            yoke = yoke.Turned(shaft, Radians(joint.Phase));
            toward = toward.Turned(shaft, Radians(joint.Plane));
            var arm = yoke * Math.Sin(Radians(joint.InputTrunnion)) + shaft * -Math.Cos(Radians(joint.InputTrunnion));

            // Bending carries the whole frame about the hinge; an unbent joint's driven yoke is a quarter turn ahead.
            var hinge = shaft.Cross(toward);
            var start = shaft.Cross(yoke).Turned(hinge, Radians(joint.Angle));
            (shaft, toward) = (shaft.Turned(hinge, Radians(joint.Angle)), toward.Turned(hinge, Radians(joint.Angle)));

            var (sin, cos) = Math.SinCos(Radians(joint.OutputTrunnion));
            var lead = 0.0;
            for (var step = 1.0; Math.Abs(step) > 1e-14; lead -= step)
            {
                yoke = start.Turned(shaft, lead);
                var mismatch = arm.Dot(yoke * sin + shaft * cos) - Math.Sin(Radians(joint.CrossError));
                step = Math.Clamp(mismatch / (sin * arm.Dot(shaft.Cross(yoke))), -0.3, 0.3);
            }

            total += lead;
        }

        return total;
    }

    /// <summary>The peak value of one order of output minus input angle.</summary>
    public static double OrderAmplitude(int order, IReadOnlyList<TrueJoint> joints)
    {
        const int Points = 256;
        var angles = Enumerable.Range(0, Points).Select(n => Math.Tau * n / Points).ToArray();
        var sine = angles.Sum(phi => (OutputAngle(phi, joints) - phi) * Math.Sin(order * phi));
        var cosine = angles.Sum(phi => (OutputAngle(phi, joints) - phi) * Math.Cos(order * phi));
        return 2 * double.Hypot(sine, cosine) / Points;
    }

    public static double EquivalentAngleDeg(IReadOnlyList<TrueJoint> joints) =>
        double.RadiansToDegrees(2 * Math.Atan(Math.Sqrt(OrderAmplitude(2, joints))));

    private static double Radians(double degrees) => double.DegreesToRadians(degrees);

    private readonly record struct Vector(double X, double Y, double Z)
    {
        public static Vector operator +(Vector a, Vector b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

        public static Vector operator *(Vector a, double k) => new(a.X * k, a.Y * k, a.Z * k);

        public double Dot(Vector b) => X * b.X + Y * b.Y + Z * b.Z;

        public Vector Cross(Vector b) => new(Y * b.Z - Z * b.Y, Z * b.X - X * b.Z, X * b.Y - Y * b.X);

        public Vector Turned(Vector axis, double angle)
        {
            var (sin, cos) = Math.SinCos(angle);
            return this * cos + axis.Cross(this) * sin + axis * (axis.Dot(this) * (1 - cos));
        }
    }
}
