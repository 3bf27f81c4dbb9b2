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
        if (causes.Count == 0)
        {
            var (measured, theory) =
                (Driveline.EquivalentAngleOf(second.Measured), Driveline.EquivalentAngleOf(second.Estimate.Theory.Magnitude));
            causes.Add(
                new(
                    "angle",
                    "The joints stand at other angles: " +
                    $"the shaft moves like one joint of {NumberText.Deg(measured)}, and the model like one of {NumberText.Deg(theory)}."));
        }

        if (second.PhaseFails && second.Excess > 0)
        {
            causes.Add(Zero(evidence, second));
        }

        return [.. causes, .. second.Excess > 0 ? BesideGeometry(evidence, second) : []];
    }

    public static IEnumerable<Cause> BesideGeometry(Evidence evidence, OrderCheck check)
    {
        var orderHz = check.Order * evidence.Tally.Speeds.Most / Math.Tau;
        var modeHz = evidence.FirstMode / Math.Tau
            ?? evidence.Tones.Select(tone => (double?)tone.Tone.Hz).FirstOrDefault(hz => hz > orderHz);
        if (modeHz is not null && orderHz > 0.2 * modeHz)
        {
            yield return new(
                "elastic",
                $"The shaft is not rigid: order {check.Order} reaches {NumberText.Of(orderHz)} Hz, " +
                $"and a mode at {NumberText.Of(modeHz.Value)} Hz changes it. Check at a lower speed.");
        }

        if (evidence.Tally.SamplesPerTurn < AdvisedSamples)
        {
            yield return Sampling(evidence);
        }

        if (check.Order > 2 || check.Excess < 3 * evidence.Accuracy)
        {
            yield return new(
                "encoder",
                $"The encoders' own error is more than the {NumberText.Mrad(evidence.Accuracy)} allowed for: " +
                "measure it with 'cardan calibrate'.");
        }
    }

    public static Cause Sampling(Evidence evidence) => new(
        "sampling",
        "There are too few samples per revolution: sample at " +
        $"{NumberText.Of(Math.Ceiling(2 * AdvisedSamples * evidence.Tally.Speeds.Most / Math.Tau))} Hz or more, or turn more slowly.");

    private static Cause Zero(Evidence evidence, OrderCheck second)
    {
        var fitted = NumberText.Deg(Units.WithinTurn(evidence.Orders!.Zero - second.PhaseError / 2), 1);
        return new("zero", Math.Abs(second.PhaseError) > Units.Radians(170)
            ? "The input's zero is 90° off, as when it is taken with the other arm of the cross in the bend plane. " +
                $"The data fit an InputZeroDeg of {fitted}."
            : $"The input's zero is off: the data fit an InputZeroDeg of {fitted}. Left out, it is fitted.");
    }

    private static Cause Changed(Evidence evidence, GeometryParameter parameter, double value)
    {
        var (joint, configured) = (parameter.Joint + 1, NumberText.Deg(parameter.Of(evidence.Driveline)));
        return parameter.IsBreakAngle
            ? new("angle", $"Joint {joint} stands at another angle: the data fit {NumberText.Deg(value)}, not {configured}.")
            : new("phase", $"The yokes before joint {joint} are out of phase: the data fit {NumberText.Deg(value, 1)}, not {configured}.");
    }

    /// <summary>The nearest value of one parameter that gives the measured order 2, if there is one.</summary>
    private static double? Explain(Evidence evidence, OrderCheck second, GeometryParameter parameter)
    {
        var (configured, step) = (parameter.Of(evidence.Driveline), Units.Radians(2));
        var (least, most) = parameter.IsBreakAngle ? (0, Units.Radians(70)) : (configured - Math.PI / 2, configured + Math.PI / 2);
        Complex Second(double value) => parameter.With(evidence.Driveline, value).Orders(2)[1];
        double Miss(double value) => Second(value).Magnitude - second.Measured;

        for (var steps = 0; configured - steps * step > least || configured + steps * step < most; steps++)
        {
            foreach (var direction in (ReadOnlySpan<int>)[1, -1])
            {
                var near = Math.Clamp(configured + direction * steps * step, least, most);
                var far = Math.Clamp(near + direction * step, least, most);
                if (Miss(near) * Miss(far) < 0
                    && MathNet.Numerics.RootFinding.Brent.TryFindRoot(
                        Miss, Math.Min(near, far), Math.Max(near, far), 1e-9, 100, out var root)
                    && Math.Abs(root - configured) > evidence.Setup.GeometryTolerance && FitsPhase(evidence, second, Second(root)))
                {
                    return root;
                }
            }
        }

        return null;
    }

    private static bool FitsPhase(Evidence evidence, OrderCheck second, Complex candidate) => evidence.Orders!.ConfiguredZero is null
        || (candidate - second.Estimate.Rigid).Magnitude <= second.Slack + second.Noise + 2 * evidence.Skew * second.Measured;
}
