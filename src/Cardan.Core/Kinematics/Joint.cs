namespace Cardan.Core.Kinematics;

/// <summary>One cardan joint. Every angle is in radians.</summary>
/// <param name="BreakAngle">γ, between the two shafts: at least 0 and under 90°.</param>
public sealed record Joint(double BreakAngle)
{
    /// <summary>ψ, the twist between the two yokes of the shaft that drives this joint. Unused on the first joint.</summary>
    public double Phase { get; init; }

    /// <summary>
    /// η, the turn of the bend plane about the shaft that drives this joint: 0 for Z, π for W. Unused on the first joint.
    /// </summary>
    public double Plane { get; init; }

    /// <summary>μ1, between the driving yoke's trunnion axis and its shaft.</summary>
    public double InputTrunnion { get; init; } = Math.PI / 2;

    /// <summary>μ2, between the driven yoke's trunnion axis and its shaft.</summary>
    public double OutputTrunnion { get; init; } = Math.PI / 2;

    /// <summary>χ: the arms of the cross meet at 90° − χ.</summary>
    public double CrossError { get; init; }
}
