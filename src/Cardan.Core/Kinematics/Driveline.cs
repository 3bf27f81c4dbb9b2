using System.Numerics;

namespace Cardan.Core.Kinematics;

/// <summary>The exact kinematics of a chain of ideal or asymmetric cardan joints.</summary>
public sealed class Driveline
{
    /// <summary>The most joints in a chain.</summary>
    public const int MaxJoints = 8;

    /// <summary>Rounding leaves up to this much in an order that a chain does not have.</summary>
    internal const double NoOrder = 1e-13;

    private readonly Joint[] _joints;
    private readonly JointMechanism[] _mechanisms;

    /// <summary>Builds a chain from its joints, motor side first.</summary>
    /// <exception cref="BadInputException">The geometry is impossible, or a joint would jam.</exception>
    public Driveline(params IEnumerable<Joint> joints)
    {
        _joints = [.. joints];
        if (_joints.Length is 0 or > MaxJoints)
        {
            throw new BadInputException($"A driveline has 1 to {MaxJoints} joints, not {_joints.Length}.");
        }

        for (var n = 0; n < _joints.Length; n++)
        {
            Validate(_joints[n], n + 1);
        }

        _mechanisms = [.. _joints.Select(joint => new JointMechanism(joint))];
    }

    /// <summary>The joints, motor side first.</summary>
    public IReadOnlyList<Joint> Joints => _joints;

    /// <summary>The break angle of the one ideal joint that has the same second order as this chain.</summary>
    public double EquivalentAngle => EquivalentAngleOf(Orders(2)[1].Magnitude);

    /// <summary>The break angle of the ideal joint whose second order has this amplitude, in rad.</summary>
    public static double EquivalentAngleOf(double secondOrder) => 2 * Math.Atan(Math.Sqrt(secondOrder));

    /// <summary>
    /// The motion of the last shaft. The quarter turn and the yoke phase between joints are taken out again,
    /// so the output angle stays near the input angle, and equals it on a straight shaft.
    /// </summary>
    /// <param name="input">φ: 0 when the first yoke's trunnion axis lies in the bend plane.</param>
    /// <param name="breakAngles">Every joint's γ and its motion; empty for the joints' own, fixed angles.</param>
    public Motion Output(Motion input, ReadOnlySpan<Motion> breakAngles = default) => ShaftAfter(_joints.Length, input, breakAngles);

    /// <summary>As <see cref="Output"/>, for the shaft that follows the first <paramref name="joints"/> joints.</summary>
    public Motion ShaftAfter(int joints, Motion input, ReadOnlySpan<Motion> breakAngles = default)
    {
        var shaft = input;
        var turned = 0.0;
        for (var n = 0; n < joints; n++)
        {
            var joint = _joints[n];
            var turn = n == 0 ? 0 : Math.PI / 2 + joint.Phase - joint.Plane;
            turned += turn;
            shaft = _mechanisms[n].Drive(shaft.Plus(turn), breakAngles.IsEmpty ? new Motion(joint.BreakAngle) : breakAngles[n]);
        }

        return shaft.Plus(-turned);
    }

    /// <summary>
    /// Orders 1 to <paramref name="highest"/> of output minus input angle. Element k − 1 is A·e^(ip) for the term A·sin(kφ + p).
    /// </summary>
    /// <param name="breakAngles">Every joint's γ; empty for the joints' own.</param>
    public Complex[] Orders(int highest, ReadOnlySpan<Motion> breakAngles = default)
    {
        // Order k falls off as tan^k(γ/2); the grid must be fine enough that what aliases onto the orders is below rounding.
        var decay = 0.0;
        for (var n = 0; n < _joints.Length; n++)
        {
            var gamma = breakAngles.IsEmpty ? _joints[n].BreakAngle : breakAngles[n].Angle;
            var added = Math.Pow(Math.Tan(gamma / 2), 2);
            decay = (decay + added) / (1 + decay * added);
        }

        var points = (int)Math.Min(1 << 16, 2 * highest + 16 - 72 / Math.Log(Math.Clamp(decay, 1e-3, 1 - 1e-9)));
        var orders = new Complex[highest];
        for (var i = 0; i < points; i++)
        {
            var phi = Math.Tau * i / points;
            var term = new Complex(0, 2 * (Output(new Motion(phi), breakAngles).Angle - phi) / points);
            var step = Complex.FromPolarCoordinates(1, -phi);
            for (var k = 0; k < highest; k++)
            {
                term *= step;
                orders[k] += term;
            }
        }

        return orders;
    }

    /// <summary>Keeps a measured or varied break angle to what a joint, from 0, can turn at.</summary>
    internal double Turnable(int joint, double breakAngle) =>
        Math.Clamp(breakAngle, -_mechanisms[joint].Steepest, _mechanisms[joint].Steepest);

    private static void Validate(Joint joint, int number)
    {
        var fault = joint switch
        {
            { BreakAngle: not (>= 0 and < Math.PI / 2) } =>
                FormattableString.Invariant(
                    $"its break angle is {Units.Degrees(joint.BreakAngle):0.###}°, and must be at least 0 and under 90°"),
            _ when !double.IsFinite(joint.Phase + joint.Plane) => "its phase and plane must be finite numbers",
            _ when !JointMechanism.CanTurn(joint) => "it cannot turn: with these trunnion and cross angles it jams at this break angle",
            _ => null,
        };
        if (fault is not null)
        {
            throw new BadInputException($"Joint {number}: {fault}.");
        }
    }
}
