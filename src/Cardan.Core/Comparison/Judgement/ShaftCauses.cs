using Cardan.Core.Comparison.Identification;
using Cardan.Core.Dynamics;
using static Cardan.Core.Comparison.Identification.ShaftParameter;

namespace Cardan.Core.Comparison.Judgement;

/// <summary>A mode in rad/s that the data suggest, and the joints' order 2 if it is real.</summary>
internal sealed record TwistHint(double Mode, Estimate Second);

/// <summary>Holds what was identified of the shaft against the model, and puts it into words.</summary>
internal static class ShaftCauses
{
    /// <summary>A stiffness is seldom known better than this share.</summary>
    public const double StiffnessTolerance = 0.1;

    private const double PlayTolerance = 0.25;

    private const string RunUp = "Record a run-up or a coast-down over as wide a range of speed as is safe.";

    /// <summary>The hypothesis that gives the joints' order 2 best. Null where nothing speaks against a rigid shaft.</summary>
    public static ShaftFit? BestOf(Identified shaft, ElasticShaft? configured)
    {
        if (shaft.Elastic is { } found)
        {
            // At one speed, a configured shaft that holds is known better than a fitted one.
            var holds = configured is not null && !ModeDiffers(found, configured) && !PlayDiffers(found, configured);
            return holds && !shaft.RunUp && shaft.Configured!.Excess <= 2 * found.Excess + ShaftIdentifier.Misfit
                ? shaft.Configured
                : found;
        }

        return shaft.RulesOutConfigured ? shaft.Rigid : shaft.Configured;
    }

    /// <summary>The mode that one speed cannot tell from the angle, where it bears on the result.</summary>
    public static TwistHint? Hint(Evidence evidence)
    {
        if (evidence is not { Fit: null, Orders: not null })
        {
            return null;
        }

        var differs = new OrderCheck(evidence, 2).Excess > 0;
        if (evidence.Shaft.Hint is { } ringing && (ringing.Sigmas(Lag) > 2 || differs))
        {
            return new(ringing.Mode.Value, ringing.Second);
        }

        return differs && !evidence.SpeedChanged && evidence.Arc is null ? HintOfFourth(evidence) : null;
    }

    /// <summary>Null unless the shaft's twist is not the model's, by more than order 2 is allowed.</summary>
    public static Ruling? Disagreement(Evidence evidence)
    {
        var (found, configured) = (evidence.Shaft.Elastic, evidence.Bench.Shaft);
        if (configured is not null && found is null && evidence.Shaft.RulesOutConfigured)
        {
            return new(
                Verdict.Disagrees,
                $"The model's shaft has a mode at {NumberText.Hz(configured.Mode)}, and the bench turns as a rigid one does.",
                new Cause(Codes.Elastic, "The shaft is stiffer than StiffnessNmPerRad says, or OutputInertiaKgM2 is too large."));
        }

        if (found is null || !(configured is null ? Matters(evidence) : ModeDiffers(found, configured) || PlayDiffers(found, configured)))
        {
            return null;
        }

        var model = configured is null ? "the model is rigid" : $"the model's is at {NumberText.Hz(configured.Mode)}";
        var play = found[Play] == 0 ? "" : $" and {NumberText.Deg(Math.Abs(found[Play]))} of backlash";
        return new(
            Verdict.Disagrees,
            $"The shaft twists, with a mode at {NumberText.Hz(found.Mode.Value)}{play}, and {model}.",
            [.. Describe(evidence, found).Select(finding => new Cause(finding.Code, finding.Text))]);
    }

    public static Cause Undecided(Evidence evidence, TwistHint hint) => new(
        Codes.Elastic,
        $"The twist hints at a torsional mode near {NumberText.Hz(hint.Mode)}. That would make a joint of " +
        $"{NumberText.Angle(hint.Second.Value, 1)} move like one of {NumberText.Angle(evidence.Orders!.Second.Rigid.Magnitude, 1)}, " +
        $"and one speed cannot tell the two apart, so the interval holds both. {RunUp}");

    /// <summary>What is known of the shaft beside the verdict.</summary>
    public static IEnumerable<AnalysisFinding> Findings(Evidence evidence)
    {
        var configured = evidence.Bench.Shaft;
        if (evidence.Shaft.Elastic is { } found)
        {
            foreach (var finding in Describe(evidence, found))
            {
                yield return finding;
            }
        }
        else if (Hint(evidence) is { } hint)
        {
            yield return new(Codes.Elastic, Undecided(evidence, hint).Text);
        }
        else if (configured is not null && 2 * evidence.HighestOmega > configured.Mode / 2)
        {
            yield return new(
                Codes.Elastic,
                $"Order 2 reaches {NumberText.Hz(2 * evidence.HighestOmega)}, and meets the first torsional mode at " +
                $"{NumberText.Of(Units.Rpm(configured.Mode / 2))} rpm. The angle rests on the configured stiffness. {RunUp}");
        }

        if (configured is null && evidence.Setup.Backlash > 0)
        {
            yield return new(Codes.Backlash, "Theory leaves BacklashDeg out, since it needs StiffnessNmPerRad and OutputInertiaKgM2 too.");
        }
    }

    public static IdentifiedDynamics Dynamics(Evidence evidence)
    {
        var found = evidence.Shaft.Elastic;
        var mode = found?.Mode;
        var damping = found?.Damping is { } ratio && ratio.Value > Evidence.Sigmas * ratio.StdError ? ratio : null;
        var play = found is not null && found[Play] != 0 ? found.Of(model => Units.Degrees(Math.Abs(model[Play]))) : null;
        return new(mode is null ? null : new(mode.Value / Math.Tau, mode.StdError / Math.Tau), damping, Stiffness(evidence), play);
    }

    /// <summary>Another angle enlarges order 4 by the square of what it does to order 2, and a mode by far more.</summary>
    private static TwistHint? HintOfFourth(Evidence evidence)
    {
        var second = evidence.Orders!.Second;
        var gain = second.Rigid.Magnitude / second.Theory.Magnitude;

        // Nearer to a resonance than this, the mode would ring.
        if (evidence.Orders.Orders is not [_, _, _, var fourth, ..] || gain is not (> 1 and < 3))
        {
            return null;
        }

        var ratioSquared = 1 - 1 / gain;
        var (byAngle, byMode) = (gain * gain * fourth.Theory, fourth.Theory / (1 - 4 * ratioSquared));
        var apart = (byMode - byAngle).Magnitude;
        return apart > 2 * Evidence.Sigmas * fourth.Radial && (fourth.Rigid - byMode).Magnitude < apart / 2
            ? new(2 * evidence.HighestOmega / Math.Sqrt(ratioSquared), new(second.Theory.Magnitude, 0))
            : null;
    }

    /// <summary>A sensor's torque over the twist needs no inertia, which is seldom known well, so it goes first.</summary>
    private static Estimate? Stiffness(Evidence evidence)
    {
        var twist = evidence.Twist;
        if (twist is { Torque.Slope: var slope, Speed: null, Direction: null, Travel: null } && !evidence.Bench.AlignedByTurns)
        {
            return new(1 / Math.Abs(slope.Value), slope.StdError / (slope.Value * slope.Value));
        }

        var inertia = evidence.Setup.OutputInertia;
        return evidence.Shaft.Stiffness ?? (inertia > 0 ? evidence.Shaft.Elastic?.Of(model => inertia / model[Compliance]) : null);
    }

    private static IEnumerable<AnalysisFinding> Describe(Evidence evidence, ShaftFit found)
    {
        var configured = evidence.Bench.Shaft;
        if (found[Play] != 0 && (configured is null || PlayDiffers(found, configured)))
        {
            yield return new(
                Codes.Backlash,
                $"The shaft rattles in {NumberText.Deg(Math.Abs(found[Play]))} of free play, which is taken out of the angle. " +
                "Set BacklashDeg for theory to follow, or load the shaft so that the play stays closed.");
        }

        var damping = found.Damping;
        var otherDamping = Math.Abs(damping.Value - configured?.Damping ?? 0) > 0.3 * damping.Value + Evidence.Sigmas * damping.StdError;
        if (configured is null || ModeDiffers(found, configured) || otherDamping)
        {
            var stiffness = Stiffness(evidence) is { } known
                ? $"a StiffnessNmPerRad of {NumberText.Of(known.Value)}"
                : "a stiffness that needs OutputInertiaKgM2";
            yield return new(
                Codes.Elastic,
                $"The shaft has a torsional mode at {NumberText.Hz(found.Mode.Value)}, which is taken out of the angle. " +
                $"For theory to follow, the data fit {stiffness} and a DampingRatio of {NumberText.Of(Math.Max(0, damping.Value), 2)}." +
                (evidence.Shaft.RunUp ? "" : $" One speed gives them only roughly. {RunUp}"));
        }
    }

    /// <summary>Whether a rigid model is wrong about order 2 in any part of the run.</summary>
    private static bool Matters(Evidence evidence)
    {
        var (joints, (min, max)) = (evidence.Orders!.Second.Rigid.Magnitude, evidence.Unfitted!.Second.Span);

        // Past the resonance, order 2 may have the rigid size and the opposite sign.
        var turned = evidence.HighestOmega > evidence.Shaft.Elastic!.Mode.Value / 2;
        return evidence.Shaft.Elastic[Play] != 0 || turned || Math.Max(max - joints, joints - min) > new OrderCheck(evidence, 2).Slack;
    }

    private static bool ModeDiffers(ShaftFit found, ElasticShaft configured) =>
        Math.Abs(found.Mode.Value - configured.Mode) > StiffnessTolerance / 2 * configured.Mode + Evidence.Sigmas * found.Mode.StdError;

    // A play that the load keeps closed does not show, so only one that was found can differ.
    private static bool PlayDiffers(ShaftFit found, ElasticShaft configured) =>
        found[Play] != 0 && Math.Abs(Math.Abs(found[Play]) - configured.Backlash) > PlayTolerance * Math.Abs(found[Play]);
}
