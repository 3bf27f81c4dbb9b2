using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Cardan.Core;
using Cardan.Core.Kinematics;

namespace Cardan.Rig.Drivers.Simulation;

/// <summary>The simulated bench, as the configuration describes it. Its encoders and its geometry are the configured ones.</summary>
internal sealed record SimulatorSettings : IValidatableObject
{
    public const double MaxSpeedRpm = 20_000;
    public const double MaxModeHz = 2000;

    [Description("The motor's speed at the start. Negative turns it backwards.")]
    [Range(-MaxSpeedRpm, MaxSpeedRpm)]
    public double SpeedRpm { get; init; } = 600;

    [Description("How fast the motor goes to a new speed.")]
    [Range(0.01, 100_000)]
    public double RampRpmPerSecond { get; init; } = 300;

    [Description("Samples a second, by the simulated board's own clock.")]
    [Range(10.0, 200_000)]
    public double RateHz { get; init; } = 5000;

    [Description("The motor's once-a-turn speed ripple, peak. The speed also wanders slowly by half as much.")]
    [Range(0.0, 20)]
    public double RipplePercent { get; init; } = 0.2;

    [Description("The output encoder's once-a-turn error, peak.")]
    [Range(0.0, 5)]
    public double RunOutDeg { get; init; } = 0.005;

    [Description("How much the board's clock gains on the host's.")]
    [Range(-20_000.0, 20_000)]
    public double ClockDriftPpm { get; init; } = 120;

    [Description("Every joint's real break angle, motor side first, to make the bench differ from the configured geometry.")]
    public IReadOnlyList<double> TrueAnglesDeg { get; init; } = [];

    [Description("Every joint's real yoke phase, likewise. The first joint has none, so its entry is 0.")]
    public IReadOnlyList<double> TruePhasesDeg { get; init; } = [];

    [Description("The natural frequency of the output on an elastic shaft after the joints; 0 for a rigid shaft.")]
    [Range(0.0, MaxModeHz)]
    public double ModeHz { get; init; }

    [Description("That shaft's damping ratio.")]
    [Range(0.001, 2)]
    public double DampingRatio { get; init; } = 0.05;

    [Description("That shaft's whole free play.")]
    [Range(0.0, 10)]
    public double BacklashDeg { get; init; }

    [Description("The frequency of a torsional oscillation of the output that is not locked to the shaft.")]
    [Range(0.0, 100_000)]
    public double ResonanceHz { get; init; } = 47;

    [Description("That oscillation's peak angle; 0 for none.")]
    [Range(0.0, 10)]
    public double ResonanceDeg { get; init; }

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (TrueAnglesDeg.Any(angle => angle is not (>= 0 and < 90)))
        {
            yield return new("Each angle must be at least 0 and under 90.", [nameof(TrueAnglesDeg)]);
        }
    }

    /// <summary>The configured geometry with the true angles and phases put in.</summary>
    /// <exception cref="BadInputException">A list does not have one value for each joint.</exception>
    public Driveline TrueGeometry(Driveline configured)
    {
        return new(configured.Joints.Select((joint, n) => joint with
        {
            BreakAngle = Radians(TrueAnglesDeg, n, nameof(TrueAnglesDeg)) ?? joint.BreakAngle,
            Phase = Radians(TruePhasesDeg, n, nameof(TruePhasesDeg)) ?? joint.Phase,
        }));

        double? Radians(IReadOnlyList<double> degrees, int joint, string key) =>
            degrees.Count == 0 ? null
            : degrees.Count == configured.Joints.Count ? Units.Radians(degrees[joint])
            : throw new BadInputException(
                $"The simulator's {key} needs a value for each joint: {configured.Joints.Count}, not {degrees.Count}.");
    }
}
