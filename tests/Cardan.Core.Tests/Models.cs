using Cardan.Core.Kinematics;
using static Cardan.Core.Units;

namespace Cardan.Core.Tests;

/// <summary>The product's model of the joints that a test describes.</summary>
internal static class Models
{
    public static Driveline Of(params IEnumerable<TrueJoint> joints) => new(joints.Select(Joint));

    public static Joint Joint(TrueJoint joint) => new(Radians(joint.Angle))
    {
        Phase = Radians(joint.Phase),
        Plane = Radians(joint.Plane),
        InputTrunnion = Radians(joint.InputTrunnion),
        OutputTrunnion = Radians(joint.OutputTrunnion),
        CrossError = Radians(joint.CrossError),
    };
}
