using System.Numerics;
using Cardan.Core.Comparison.Identification;
using Cardan.Core.Comparison.Tallies;
using Cardan.Core.Kinematics;

namespace Cardan.Core.Comparison.Judgement;

/// <summary>One order held against all that the geometry's tolerance, the encoders' accuracy and noise allow.</summary>
internal sealed class OrderCheck
{
    // Of order 2: what a mode that was fitted over a range of speeds leaves, through all that the model leaves out.
    private const double LeftByFit = 0.005;

    public OrderCheck(Evidence evidence, int order)
    {
        Order = order;
        Estimate = evidence.Orders!.Orders[order - 1];
        Corrected = Estimate.Rigid != Estimate.Measured;
        var (down, up, sideways) = Reach(evidence.Driveline, evidence.Setup.GeometryTolerance, order);
        var theory = Estimate.Theory.Magnitude;
        var systematic = evidence.Accuracy + TwistUncertainty(evidence, Estimate);
        Noise = Evidence.Sigmas * Estimate.Radial;
        Slack = Math.Max(down, up) + systematic;
        Min = Math.Max(0, theory - down - systematic - Noise);
        Max = double.Hypot(theory + up, sideways) + systematic + Noise;

        var blur = (sideways + systematic + Evidence.Sigmas * Estimate.Tangential) / Math.Min(theory, Measured);
        var ofZero = evidence.Setup.GeometryTolerance + evidence.Setup.Input.Count + (evidence.ShaftsShareSource ? 0 : evidence.Skew);
        PhaseError = Math.IEEERemainder(Estimate.Rigid.Phase - Estimate.Theory.Phase, Math.Tau);
        PhaseFails = evidence.Orders.ConfiguredZero is not null && blur < 1 && Math.Abs(PhaseError) > Math.Asin(blur) + order * ofZero;
    }

    public int Order { get; }

    public OrderEstimate Estimate { get; }

    /// <summary>Whether twist or a delay was taken out of it.</summary>
    public bool Corrected { get; }

    public double Measured => Estimate.Rigid.Magnitude;

    /// <summary>The part of the allowance that is noise.</summary>
    public double Noise { get; }

    /// <summary>The part that more data would not narrow.</summary>
    public double Slack { get; }

    public double Min { get; }

    public double Max { get; }

    /// <summary>How far the amplitude is outside what is allowed.</summary>
    public double Excess => Math.Max(0, Math.Max(Min - Measured, Measured - Max));

    public double PhaseError { get; }

    /// <summary>Only a configured zero lets the phase be judged.</summary>
    public bool PhaseFails { get; }

    /// <summary>How wrong the twist that was taken out of an order may be.</summary>
    public static double TwistUncertainty(Evidence evidence, OrderEstimate order) => evidence.Shaft switch
    {
        { RunUp: true, Elastic: not null } => LeftByFit * order.Rigid.Magnitude,
        _ when evidence.Fit is { } fit && fit[ShaftParameter.Compliance] == 0 => 0,
        _ => ShaftCauses.StiffnessTolerance * (order.Measured - order.Rigid).Magnitude,
    };

    /// <summary>
    /// How far the order moves along itself and at right angles, with every break angle and yoke phase off by the tolerance.
    /// </summary>
    private static (double Down, double Up, double Sideways) Reach(Driveline driveline, double tolerance, int order)
    {
        var nominal = driveline.Orders(order)[^1];
        var along = Complex.FromPolarCoordinates(1, -nominal.Phase);
        var (down, up, sideways) = (0.0, 0.0, 0.0);
        foreach (var parameter in GeometryParameter.AnglesAndPhases(driveline))
        {
            Complex Move(double by) => along * (parameter.With(driveline, parameter.Of(driveline) + by).Orders(order)[^1] - nominal);

            var (a, b) = (Move(tolerance), Move(-tolerance));
            down += Math.Max(0, -Math.Min(a.Real, b.Real));
            up += Math.Max(0, Math.Max(a.Real, b.Real));
            sideways += Math.Max(Math.Abs(a.Imaginary), Math.Abs(b.Imaginary));
        }

        // Where the joints cancel, the order has no direction, and moving either way makes it larger.
        return (down, Math.Max(up, down - 2 * nominal.Magnitude), sideways);
    }
}
