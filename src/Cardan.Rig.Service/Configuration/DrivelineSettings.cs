using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Cardan.Core;
using Cardan.Core.Kinematics;
using Cardan.Core.Strength;

namespace Cardan.Rig.Service.Configuration;

internal sealed record DrivelineSettings : IValidatableObject
{
    [Description("The joints, motor side first: 1 to 8. Left out, the shaft is taken as straight.")]
    public IReadOnlyList<JointSettings> Joints { get; init; } = [new()];

    [Description("The input encoder's reading, in degrees and after any Reverse, " +
        "when the first yoke's trunnion axis lies in the bend plane. Left out, it is fitted.")]
    [Range(-720.0, 720)]
    public double? InputZeroDeg { get; init; }

    [Description("Torsional stiffness between the encoders, in N·m/rad. Left out, it is the sleeve's, or else the shaft is rigid.")]
    [Range(1e-3, 1e12)]
    public double? StiffnessNmPerRad { get; init; }

    [Description("ζ of the output's inertia on that stiffness, as a fraction of critical damping.")]
    [Range(0.0, 2)]
    public double DampingRatio { get; init; } = 0.02;

    [Description("The shaft's whole free play, in degrees. Theory uses it only with a stiffness and an output inertia.")]
    [Range(0.0, 45)]
    public double BacklashDeg { get; init; }

    [Description("An elastic profile sleeve in the shaft.")]
    public SleeveSettings? Sleeve { get; init; }

    public Driveline ToDriveline() => new(Joints.Select(joint => joint.ToJoint()));

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        // Both constructors refuse what is impossible, in words fit to show.
        _ = ToDriveline();
        _ = Sleeve is null ? null : new ProfileSleeve(Sleeve, key => $"{nameof(Sleeve)}.{key}");
        return [];
    }
}

internal sealed record JointSettings
{
    [Description("γ, the break angle between the joint's two shafts, in degrees.")]
    [Required]
    [Range(0.0, 90, MaximumIsExclusive = true)]
    public double AngleDeg { get; init; }

    [Description("ψ, the twist between the two yokes of the shaft that drives this joint, in degrees. Not for the first joint.")]
    [Range(-360.0, 360)]
    public double PhaseDeg { get; init; }

    [Description("η, the turn of the bend plane from the joint before, in degrees: 0 for Z, 180 for W. Not for the first joint.")]
    [Range(-360.0, 360)]
    public double PlaneDeg { get; init; }

    [Description("μ1, between the driving yoke's trunnion axis and its shaft, in degrees. 90 is ideal.")]
    [Range(45.0, 135)]
    public double InputTrunnionDeg { get; init; } = 90;

    [Description("μ2, between the driven yoke's trunnion axis and its shaft, in degrees. 90 is ideal.")]
    [Range(45.0, 135)]
    public double OutputTrunnionDeg { get; init; } = 90;

    [Description("χ, by how much the arms of the cross are out of square, in degrees.")]
    [Range(-45.0, 45)]
    public double CrossErrorDeg { get; init; }

    public Joint ToJoint() => new(Units.Radians(AngleDeg))
    {
        Phase = Units.Radians(PhaseDeg),
        Plane = Units.Radians(PlaneDeg),
        InputTrunnion = Units.Radians(InputTrunnionDeg),
        OutputTrunnion = Units.Radians(OutputTrunnionDeg),
        CrossError = Units.Radians(CrossErrorDeg),
    };
}
