using System.Numerics;
using Cardan.Core.Comparison.Derivatives;
using Cardan.Core.Comparison.Tallies;
using Cardan.Core.Kinematics;

namespace Cardan.Core.Comparison.Judgement;

/// <summary>Fills a summary with the figures, the verdict and the findings that some evidence gives.</summary>
internal static class Summarizer
{
    // Beyond the worst magnetic encoder's order 2, so more of it in the input is motion.
    private static readonly double WorstEncoder = Units.Radians(0.5);

    public static AnalysisSummary Complete(AnalysisSummary summary, Evidence evidence)
    {
        var (tally, ruling) = (evidence.Tally, Judge.Rule(evidence));
        var orders = evidence.MostlySparse ? null : evidence.Orders;
        summary = summary with
        {
            MeanSpeedRpm = Units.Rpm(tally.Omega),
            Orders = [.. orders?.Orders.Select(Compare) ?? []],
            EncoderAccuracyRad = evidence.Accuracy,
            Verdict = ruling.Verdict,
            Reason = ruling.Reason,
            Causes = ruling.Causes,
            Calibrated = evidence.Calibrated,
            OrderTracking = ruling.Voids == Voided.Nothing ? summary.OrderTracking : null,
        };
        summary = ruling.Voids == Voided.Motion ? summary : WithMotion(summary, evidence);
        if (ruling.Voids == Voided.Nothing)
        {
            summary = summary with
            {
                EquivalentAngleDeg = orders is null ? null : new AngleUncertainty(evidence).Describe(),
                InputZeroDeg = orders is null ? null : ZeroOf(orders, evidence),
                Dynamics = ShaftCauses.Dynamics(evidence),
                OutputDelayUs = evidence.Delay is { } delay ? new(1e6 * delay.Value, 1e6 * delay.StdError) : null,
                Vibrations = [.. evidence.Vibrations.Select(each => new Vibration(each.Mean.Hz, each.Mean.Rad, each.Share))],
            };
        }

        summary = summary with { Elasticity = ElasticityOf(evidence, summary.HighestTorqueNm) };
        var findings = Cautions.Of(evidence, ruling, summary);
        return summary.With([.. findings.Where(finding => !ruling.Causes.Any(cause => cause.Text == finding.Text))]);
    }

    private static AnalysisSummary WithMotion(AnalysisSummary summary, Evidence evidence)
    {
        var (epsilon, torque) = (evidence.Tally.Frames.HighestEpsilon, evidence.Tally.Frames.HighestTorque);
        var inertia = evidence.Setup.OutputInertia;
        return summary with
        {
            Typical = evidence.Tally.Peaks.Typical,
            HighestEpsilon = epsilon?.Interval.Epsilon,
            HighestEpsilonUncertainty = EpsilonUncertainty(epsilon, evidence),
            HighestTorqueNm = torque?.Interval.Torque,
            HighestTorqueUncertaintyNm =
                inertia > 0 && torque?.Interval.Peaks.SensorTorqueAmplitudeNm is null
                    ? inertia * EpsilonUncertainty(torque, evidence)
                    : null,
        };
    }

    /// <summary>
    /// An encoder's error of a at order k is k²·ω²·a in ε. One that both encoders have alike leaves the angle alone, and shows only
    /// as a ripple of the input, where no data can tell it from the motor's own.
    /// </summary>
    private static double? EpsilonUncertainty((Interval Interval, FrameResult Frame)? peak, Evidence evidence)
    {
        if (peak is not var (interval, frame))
        {
            return null;
        }

        var common = evidence.Setup.EncoderAccuracy ?? WorstEncoder;
        var first = evidence.RunOut + Math.Min(frame.InputRipple.First, common);
        var second = evidence.EncodersOwn + Math.Min(frame.InputRipple.Second, common);

        // The highest of many peaks has about three standard deviations of noise on top.
        return Evidence.Sigmas * frame.EpsilonNoise + interval.Speed * interval.Speed * (first + 4 * second);
    }

    private static OrderComparison Compare(OrderEstimate order, int index)
    {
        var (measured, theory) = (order.Measured, order.Predicted.Magnitude < Driveline.NoOrder ? Complex.Zero : order.Predicted);
        return new(
            index + 1, measured.Magnitude, theory.Magnitude, order.Radial, Units.Degrees(measured.Phase), Units.Degrees(theory.Phase));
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
        var ofReading = double.Hypot(evidence.Setup.Input.Count / 2, evidence.Bench.TimeBase.SkewError * evidence.HighestOmega);
        return new(Units.Degrees(Units.WithinTurn(zero)), Fitted: true, Units.Degrees(double.Hypot(noise / (2 * amplitude), ofReading)));
    }

    private static Elasticity? ElasticityOf(Evidence evidence, double? torque)
    {
        var mode = evidence.Bench.Shaft?.Mode;
        return evidence.Setup.Stiffness is { } stiffness
            ? new(
                stiffness, mode / Math.Tau, mode * Units.Rpm(0.5), torque / stiffness, torque * evidence.Setup.SleeveStressPerTorque / 1e6)
            : null;
    }
}
