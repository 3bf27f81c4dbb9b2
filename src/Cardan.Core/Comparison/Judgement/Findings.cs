using System.Numerics;
using Cardan.Core.Comparison.Tallies;
using Cardan.Core.Kinematics;

namespace Cardan.Core.Comparison.Judgement;

/// <summary>Fills a summary with the figures and the verdict that some evidence gives.</summary>
internal static class Findings
{
    private const double Interval = 1.96;

    public static AnalysisSummary Complete(AnalysisSummary summary, Evidence evidence)
    {
        var (tally, ruling) = (evidence.Tally, Judge.Rule(evidence));

        // Miscounted turns put the joint's own ripple between the orders, and leave no angle to speak of.
        var miscounted = ruling.Causes is [{ Code: "reversed" or "counts-per-rev" }, ..];
        var orders = evidence.MostlySparse ? null : evidence.Orders;
        summary = summary with
        {
            MeanSpeedRpm = Units.Rpm(tally.Omega),
            Orders = [.. orders?.Orders.Select(Compare) ?? []],
            EquivalentAngleDeg = orders is null || miscounted ? null : AngleOf(orders.Second, evidence.Accuracy),
            InputZeroDeg = orders is null || miscounted ? null : ZeroOf(orders, evidence),
            EncoderAccuracyRad = evidence.Accuracy,
            Typical = tally.Peaks.Typical,
            HighestEpsilon = tally.Peaks.HighestEpsilon,
            HighestTorqueNm = tally.Peaks.HighestTorque,
            Elasticity = ElasticityOf(evidence),
            Verdict = ruling.Verdict,
            Reason = ruling.Reason,
            Causes = ruling.Causes,
            Vibrations = miscounted ? [] : [.. evidence.Tones.Select(tone => new Vibration(tone.Tone.Hz, tone.Tone.Rad, tone.Share))],
            Calibrated = evidence.Calibrated,
        };
        return summary with { Warnings = [.. summary.Warnings, .. Cautions.Of(evidence, ruling, summary)] };
    }

    private static OrderComparison Compare(OrderEstimate order, int index)
    {
        var (measured, theory) = (order.Rigid + order.WindUp, order.Theory + order.WindUp);
        theory = theory.Magnitude < Driveline.NoOrder ? Complex.Zero : theory;
        return new(
            index + 1, measured.Magnitude, theory.Magnitude, order.Radial, Units.Degrees(measured.Phase), Units.Degrees(theory.Phase));
    }

    private static EquivalentAngle AngleOf(OrderEstimate second, double accuracy)
    {
        var (amplitude, noise) = (second.Rigid.Magnitude, Interval * second.Radial);
        static double Angle(double order) => order < Driveline.NoOrder ? 0 : Units.Degrees(Driveline.EquivalentAngleOf(order));

        return new(
            Angle(amplitude),
            (Angle(amplitude + noise) - Angle(amplitude - noise)) / (2 * Interval),
            Angle(second.Theory.Magnitude),
            Angle(amplitude - noise - accuracy),
            Angle(amplitude + noise + accuracy));
    }

    private static InputZero? ZeroOf(OrderEstimates orders, Evidence evidence)
    {
        if (orders.ConfiguredZero is { } configured)
        {
            return new(Units.Degrees(configured), Fitted: false, null);
        }

        var (amplitude, noise) = (orders.Second.Rigid.Magnitude, orders.Second.Tangential);
        if (orders.FittedZero is not { } zero || amplitude < evidence.Accuracy + Evidence.Sigmas * noise)
        {
            return null;
        }

        // A count is the floor of its angle, so readings are half a count low on average.
        var error = double.Hypot(
            noise / (2 * amplitude),
            double.Hypot(evidence.Setup.Input.Count / 2, evidence.SkewError * evidence.Tally.Speeds.Most));
        return new(Units.Degrees(Units.WithinTurn(zero)), Fitted: true, Units.Degrees(error));
    }

    private static Elasticity? ElasticityOf(Evidence evidence)
    {
        var (mode, torque) = (evidence.FirstMode, evidence.Tally.Peaks.HighestTorque);
        return evidence.Setup.Stiffness is { } stiffness
            ? new(
                stiffness, mode / Math.Tau, mode * Units.Rpm(0.5), torque / stiffness, torque * evidence.Setup.SleeveStressPerTorque / 1e6)
            : null;
    }
}
