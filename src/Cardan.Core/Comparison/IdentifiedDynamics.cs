namespace Cardan.Core.Comparison;

/// <summary>The shaft after the joints, as the data give it. Each part is null where they do not show it.</summary>
/// <param name="ModeHz">The output's natural frequency against a held input.</param>
/// <param name="DampingRatio">ζ of that mode.</param>
/// <param name="StiffnessNmPerRad">From a torque sensor, or else from the mode and the inertia.</param>
/// <param name="BacklashDeg">The whole free play.</param>
public sealed record IdentifiedDynamics(Estimate? ModeHz, Estimate? DampingRatio, Estimate? StiffnessNmPerRad, Estimate? BacklashDeg);

/// <summary>A fitted value.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="StdError">Its standard error.</param>
public sealed record Estimate(double Value, double StdError);
