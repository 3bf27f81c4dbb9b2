using System.Numerics;
using Cardan.Core.Comparison.Tallies;
using Cardan.Core.Kinematics;

namespace Cardan.Core.Comparison.Judgement;

/// <summary>One order held against all that the geometry's tolerance, the encoders' accuracy and noise allow.</summary>
internal sealed class OrderCheck
{
    // A stiffness is seldom known better than this.
    private const double WindUpDoubt = 0.1;

    public OrderCheck(Evidence evidence, int order)
    {
        (Order, Estimate) = (order, evidence.Orders!.Orders[order - 1]);
        var (down, up, sideways) = Reach(evidence.Driveline, evidence.Setup.GeometryTolerance, order);
        var theory = Estimate.Theory.Magnitude;
        var systematic = evidence.Accuracy + WindUpDoubt * Estimate.WindUp.Magnitude;
        Noise = Evidence.Sigmas * Estimate.Radial;
        Slack = Math.Max(down, up) + systematic;
        Least = Math.Max(0, theory - down - systematic - Noise);
        Most = double.Hypot(theory + up, sideways) + systematic + Noise;

        var blur = (sideways + systematic + Evidence.Sigmas * Estimate.Tangential) / Math.Min(theory, Measured);
        var zeroDoubt = evidence.Setup.GeometryTolerance + evidence.Setup.Input.Count + (evidence.ShaftsShareSource ? 0 : evidence.Skew);
        PhaseError = Math.IEEERemainder(Estimate.Rigid.Phase - Estimate.Theory.Phase, Math.Tau);
        PhaseFails = evidence.Orders.ConfiguredZero is not null && blur < 1 && Math.Abs(PhaseError) > Math.Asin(blur) + order * zeroDoubt;
    }

    public int Order { get; }

    public OrderEstimate Estimate { get; }

    public double Measured => Estimate.Rigid.Magnitude;

    /// <summary>The part of the allowance that is noise.</summary>
    public double Noise { get; }

    /// <summary>The part that more data would not narrow.</summary>
    public double Slack { get; }

    public double Least { get; }

    public double Most { get; }

    /// <summary>How far the amplitude is outside what is allowed.</summary>
    public double Excess => Math.Max(0, Math.Max(Least - Measured, Measured - Most));

    public double PhaseError { get; }

    /// <summary>Only a configured zero lets the phase be judged.</summary>
    public bool PhaseFails { get; }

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
