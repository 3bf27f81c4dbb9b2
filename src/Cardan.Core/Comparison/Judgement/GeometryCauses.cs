using System.Numerics;
using Cardan.Core.Kinematics;

namespace Cardan.Core.Comparison.Judgement;

/// <summary>Names what would explain an order that the model does not give.</summary>
internal static class GeometryCauses
{
    /// <summary>Under this, a joint's higher orders are not all resolved.</summary>
    public const int AdvisedSamples = 16;

    // Yokes go together a spline's tooth off, while a bend is seldom misread by so much.
    private const double PhaseAgainstAngle = 5;

    public static List<Cause> Find(Evidence evidence, OrderCheck second)
    {
        List<Cause> causes = second.PhaseFails && second.Excess == 0 ? [Zero(evidence, second)] : [];
        causes.AddRange(GeometryParameter.AnglesAndPhases(evidence.Driveline)
            .Select(parameter => (Parameter: parameter, Value: Explain(evidence, second, parameter)))
            .Where(option => option.Value is not null)
            .OrderBy(option =>
                Math.Abs(option.Value!.Value - option.Parameter.Of(evidence.Driveline))
                / (option.Parameter.IsBreakAngle ? 1 : PhaseAgainstAngle))
            .Take(3)
            .Select(option => Changed(evidence, option.Parameter, option.Value!.Value)));
        if (causes.Count == 0 && FitsFourth(evidence, Math.Pow(second.Measured, 2) / 2))
        {
            var (measured, theory) = (NumberText.Angle(second.Measured), NumberText.Angle(second.Estimate.Theory.Magnitude));
            causes.Add(new(
                Codes.Angle,
                $"The joints stand at other angles: the shaft moves like one joint of {measured}, and the model like one of {theory}."));
        }
        else if (causes.Count == 0)
        {
            causes.Add(new(Codes.Unexplained, "No geometry gives both this order 2 and this order 4, so the difference is unexplained."));
        }

        if (second.PhaseFails && second.Excess > 0)
        {
            causes.Add(Zero(evidence, second));
        }

        return [.. causes, .. second.Excess > 0 ? BesideGeometry(evidence, second) : []];
    }

    /// <summary>Null where it was not measured, or where twist or a delay is taken out of order 2 alone.</summary>
    public static OrderCheck? Fourth(Evidence evidence) => evidence is { Orders.Orders.Length: >= 4, Fit: null } ? new(evidence, 4) : null;

    public static IEnumerable<Cause> BesideGeometry(Evidence evidence, OrderCheck check)
    {
        if (check.Order > 2 || check.Excess < 3 * evidence.Accuracy)
        {
            yield return new(
                Codes.Encoder,
                $"The encoders' own error is more than the {NumberText.Mrad(evidence.Accuracy)} allowed for: measure it by a calibration.");
        }

        // At one speed, twist enlarges an order by 1 / (1 − r²), which some mode always fits.
        var gain = check.Estimate.Measured.Magnitude / check.Estimate.Theory.Magnitude;
        if (!evidence.SpeedChanged && evidence.Arc is null && evidence.Shaft.Elastic is null && gain is > 1 and < 100)
        {
            var mode = check.Order * evidence.HighestOmega / Math.Sqrt(1 - 1 / gain);
            yield return new(
                Codes.Elastic,
                $"The shaft twists: a torsional mode at {NumberText.Hz(mode)} would enlarge order {check.Order} by as much. " +
                "A run at another speed tells them apart.");
        }

        if (evidence.Tally.SamplesPerTurn < AdvisedSamples)
        {
            yield return Sampling(evidence);
        }
    }

    public static Cause Sampling(Evidence evidence) => new(
        Codes.Sampling,
        "There are too few samples per revolution: sample at " +
        $"{NumberText.Of(Math.Ceiling(2 * AdvisedSamples * evidence.Tally.Speeds.Max / Math.Tau))} Hz or more, or turn more slowly.");

    private static Cause Zero(Evidence evidence, OrderCheck second)
    {
        var fitted = NumberText.Deg(Units.WithinTurn(evidence.Orders!.Zero - second.PhaseError / 2), 1);
        return new(Codes.Zero, Math.Abs(second.PhaseError) > Units.Radians(170)
            ? "The input's zero is 90° off, as when it is taken with the other arm of the cross in the bend plane. " +
                $"The data fit an InputZeroDeg of {fitted}."
            : $"The input's zero is off: the data fit an InputZeroDeg of {fitted}. Left out, it is fitted.");
    }

    private static Cause Changed(Evidence evidence, GeometryParameter parameter, double value)
    {
        var (joint, configured) = (parameter.Joint + 1, NumberText.Deg(parameter.Of(evidence.Driveline)));
        return parameter.IsBreakAngle
            ? new(Codes.Angle, $"Joint {joint} stands at another angle: the data fit {NumberText.Deg(value)}, not {configured}.")
            : new(Codes.Phase,
                $"The yokes before joint {joint} are out of phase: the data fit {NumberText.Deg(value, 1)}, not {configured}.");
    }

    /// <summary>The nearest value of one parameter that gives the measured order 2, if there is one.</summary>
    private static double? Explain(Evidence evidence, OrderCheck second, GeometryParameter parameter)
    {
        var (configured, step) = (parameter.Of(evidence.Driveline), Units.Radians(2));
        var (min, max) = parameter.IsBreakAngle ? (0, Units.Radians(70)) : (configured - Math.PI / 2, configured + Math.PI / 2);
        Complex Second(double value) => parameter.With(evidence.Driveline, value).Orders(2)[1];
        double Miss(double value) => Second(value).Magnitude - second.Measured;

        for (var steps = 0; configured - steps * step > min || configured + steps * step < max; steps++)
        {
            foreach (var direction in (ReadOnlySpan<int>)[1, -1])
            {
                var near = Math.Clamp(configured + direction * steps * step, min, max);
                var far = Math.Clamp(near + direction * step, min, max);
                if (Miss(near) * Miss(far) < 0
                    && MathNet.Numerics.RootFinding.Brent.TryFindRoot(
                        Miss, Math.Min(near, far), Math.Max(near, far), 1e-9, 100, out var root)
                    && Math.Abs(root - configured) > evidence.Setup.GeometryTolerance && FitsPhase(evidence, second, Second(root))
                    && FitsFourth(evidence, parameter.With(evidence.Driveline, root).Orders(4)[3].Magnitude))
                {
                    return root;
                }
            }
        }

        return null;
    }

    private static bool FitsFourth(Evidence evidence, double candidate) =>
        Fourth(evidence) is not { } fourth || Math.Abs(fourth.Measured - candidate) <= fourth.Slack + fourth.Noise + 0.1 * candidate;

    private static bool FitsPhase(Evidence evidence, OrderCheck second, Complex candidate) => evidence.Orders!.ConfiguredZero is null
        || (candidate - second.Estimate.Rigid).Magnitude <= second.Slack + second.Noise + 2 * evidence.Skew * second.Measured;
}
