using Cardan.Core.Kinematics;
using Cardan.Core.Timing;

namespace Cardan.Core.Comparison;

/// <summary>What the analysis is told about the bench. Angles are in radians.</summary>
/// <param name="Driveline">The geometry that the measurement is compared with.</param>
/// <param name="Input">The encoder on the motor's shaft.</param>
/// <param name="Output">The encoder on the driven shaft.</param>
public sealed record BenchSetup(Driveline Driveline, ShaftEncoder Input, ShaftEncoder Output)
{
    /// <summary>The input encoder's reading at φ = 0, after any reversal. Null has it fitted.</summary>
    public double? InputZero { get; init; }

    /// <summary>I, the inertia of the output side, in kg·m².</summary>
    public double OutputInertia { get; init; }

    /// <summary>The steady torque of the load, in N·m.</summary>
    public double LoadTorque { get; init; }

    /// <summary>Torsional stiffness between the encoders, in N·m/rad. Null is a rigid shaft.</summary>
    public double? Stiffness { get; init; }

    /// <summary>ζ of the output inertia on that stiffness. A bolted steel line has about 2 %.</summary>
    public double DampingRatio { get; init; } = 0.02;

    /// <summary>The whole free play of the shaft after the joints. It takes part only with a stiffness and an inertia.</summary>
    public double Backlash { get; init; }

    /// <summary>The highest speed that the bench can reach, in rad/s. It rules out readings that wrap unseen between two samples.</summary>
    public double? HighestOmega { get; init; }

    /// <summary>An elastic sleeve's highest stress for each N·m, in Pa.</summary>
    public double? SleeveStressPerTorque { get; init; }

    /// <summary>A fixed cut-off for ω and ε. Null lets it follow the signal.</summary>
    public double? BandwidthHz { get; init; }

    /// <summary>How far each true break angle and yoke phase may be from the configured one.</summary>
    public double GeometryTolerance { get; init; } = Units.Radians(0.25);

    /// <summary>The largest false order that the two encoders together can make. Null is one count of the coarser one.</summary>
    public double? EncoderAccuracy { get; init; }

    /// <summary>The encoders' own error, to be removed where it carries over.</summary>
    public Calibration? Calibration { get; init; }

    /// <summary>The limits that raise alarms.</summary>
    public AlarmLimits Alarms { get; init; } = new();

    internal double CoarserCount => Math.Max(Input.Count, Output.Count);
}

/// <summary>A shaft encoder.</summary>
/// <param name="CountsPerRev">Counts in a turn, after quadrature. For a channel in degrees it gives only the resolution.</param>
public sealed record ShaftEncoder(long CountsPerRev) : IEncoder
{
    /// <summary>The counter's modulus. Where the protocol has one too, the smaller counts; with neither it is 2³².</summary>
    public long? Wrap { get; init; }

    /// <summary>Whether it counts down when the shaft turns forward.</summary>
    public bool Reverse { get; init; }

    /// <summary>Whether its zero survives a power cycle, as an absolute or index-referenced encoder's does.</summary>
    public bool KeepsZero { get; init; }

    /// <summary>The encoder's turns for one turn of its shaft.</summary>
    public double GearRatio { get; init; } = 1;

    /// <summary>How much older a reading is than its time stamp, in s. Only the difference between the two encoders counts.</summary>
    public double Delay { get; init; }

    internal double Count => Math.Tau / (CountsPerRev * GearRatio);
}

/// <summary>Alarm limits. Null switches one off.</summary>
public sealed record AlarmLimits
{
    /// <summary>Measured peak |ε| of the output shaft, in rad/s².</summary>
    public double? OutputEpsilon { get; init; } = 300;

    /// <summary>The model's peak |ε| of a shaft between two joints, in rad/s².</summary>
    public double? IntermediateEpsilon { get; init; } = 1000;

    /// <summary>Half the peak-to-peak inertial torque in a revolution, in N·m.</summary>
    public double? TorqueAmplitude { get; init; }

    /// <summary>RMS of measured minus theoretical ε in a revolution, in rad/s².</summary>
    public double? EpsilonResidual { get; init; }

    /// <summary>Speed in either direction.</summary>
    public double? SpeedRpm { get; init; }

    /// <summary>The fraction by which a value must fall below its limit before the alarm clears.</summary>
    public double Hysteresis { get; init; } = 0.1;
}
