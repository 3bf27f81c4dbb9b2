namespace Cardan.Core.Kinematics;

/// <summary>The closure equation of one joint, with the sines of its fixed angles worked out once.</summary>
internal sealed class JointMechanism(Joint joint)
{
    private readonly (double Sin, double Cos) _input = Math.SinCos(joint.InputTrunnion);
    private readonly (double Sin, double Cos) _output = Math.SinCos(joint.OutputTrunnion);
    private readonly double _cross = Math.Sin(joint.CrossError);
    private readonly bool _ideal = joint is { InputTrunnion: Math.PI / 2, OutputTrunnion: Math.PI / 2, CrossError: 0 };

    /// <summary>The steepest break angle that is safe to compute with.</summary>
    public double Steepest { get; } = Math.Max(joint.BreakAngle, JammingAngle(joint) - 0.01);

    public static bool CanTurn(Joint joint) => Math.Abs(joint.BreakAngle) < JammingAngle(joint);

    /// <summary>
    /// The driving arm's angle to the driven shaft sweeps μ1 ± γ in a turn, and the cross can only bridge
    /// what the spherical triangle of its own angle and μ2 allows.
    /// </summary>
    private static double JammingAngle(Joint joint)
    {
        var arms = Math.PI / 2 - joint.CrossError;
        var nearest = Math.Abs(arms - joint.OutputTrunnion);
        var farthest = Math.PI - Math.Abs(Math.PI - arms - joint.OutputTrunnion);
        var arm = Math.PI - joint.InputTrunnion;
        return Math.Min(arm - nearest, farthest - arm);
    }

    public Motion Drive(Motion driving, Motion breakAngle)
    {
        var (sinPhi, cosPhi) = driving.SinCos();
        var (sinGamma, cosGamma) = breakAngle.SinCos();
        var p = sinPhi.Times(_input.Sin * _output.Sin);
        var q = sinGamma.Times(_input.Cos * _output.Sin).Plus(cosGamma.Times(cosPhi).Times(_input.Sin * _output.Sin));
        var driven = Motion.Atan2(p, q);
        if (!_ideal)
        {
            var r = cosGamma.Times(-_input.Cos * _output.Cos).Plus(sinGamma.Times(cosPhi).Times(_input.Sin * _output.Cos)).Plus(-_cross);
            driven = driven.Plus(Motion.Atan2(r, p.Times(p).Plus(q.Times(q)).Plus(r.Times(r).Times(-1)).Sqrt()));
        }

        // The driven shaft is never half a turn from the driving one, which carries θ across turns.
        return driven.Plus(Math.Tau * Math.Round((driving.Angle - driven.Angle) / Math.Tau));
    }
}
