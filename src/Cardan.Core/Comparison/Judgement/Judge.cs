using Cardan.Core.Comparison.Revolutions;
using Cardan.Core.Comparison.Tallies;

namespace Cardan.Core.Comparison.Judgement;

/// <summary>The numbers that a fault makes meaningless, and that are withheld.</summary>
internal enum Voided
{
    Nothing,
    Angle,

    /// <summary>ε and torque, and the angle too.</summary>
    Motion,
}

internal sealed record Ruling(Verdict Verdict, string Reason, params IReadOnlyList<Cause> Causes)
{
    public Voided Voids { get; init; }
}

/// <summary>
/// Gives the verdict: first on whether the turns are counted rightly, then on whether the data can tell, then on the joints and the shaft.
/// </summary>
internal static class Judge
{
    private static readonly Cause TurnFurther =
        new(Codes.Arc, "Turn the shaft through half a revolution or more, and a whole one if it can.");

    public static Ruling Rule(Evidence evidence)
    {
        if ((CountingFaults.Find(evidence) ?? TooFewData(evidence)) is { } unfit)
        {
            return unfit;
        }

        var second = new OrderCheck(evidence, 2);
        if (CommonScale.Suspect(evidence, second) is { } misplaced)
        {
            return misplaced;
        }

        var (joints, shaft) = (Disagreement(evidence, second), ShaftCauses.Disagreement(evidence));
        if (joints is not null && shaft is not null)
        {
            return new(Verdict.Disagrees, $"{joints.Reason} {shaft.Reason}", [.. joints.Causes, .. shaft.Causes]);
        }

        return joints ?? shaft ?? Undecided(evidence, second) ?? new(Verdict.Agrees, Describe(second));
    }

    private static Ruling? TooFewData(Evidence evidence)
    {
        if (evidence.MostlySparse)
        {
            var reason =
                $"There are {NumberText.Of(evidence.Tally.SamplesPerTurn, 2)} samples in a revolution, " +
                $"and the orders need {RevolutionCutter.MinSamples}.";
            return new(Verdict.Inconclusive, reason, GeometryCauses.Sampling(evidence)) { Voids = Voided.Angle };
        }

        if (evidence.Tally.Revolutions >= RunTally.MinRevolutions)
        {
            return null;
        }

        if (evidence.Arc is not { } arc)
        {
            return evidence.JointsMove
                ? new(Verdict.Inconclusive, $"With a measured break angle, a verdict needs {RunTally.MinRevolutions} whole revolutions.")
                : new(Verdict.Inconclusive, "The shaft has hardly turned.", evidence.Travel.Input > Units.Radians(1) ? [TurnFurther] : []);
        }

        // The angle would be known to no better than a sixth, or a straight shaft to no better than the encoders allow.
        return arc.Leak > Math.Max(arc.Orders.Second.Rigid.Magnitude / 3, 3 * evidence.EncodersOwn)
            ? new(
                Verdict.Inconclusive,
                $"The arc of {NumberText.Deg(arc.Arc, 0)} is too short to tell the joints' order 2 from the encoders' own error.",
                TurnFurther)
            {
                Voids = Voided.Angle,
            }
            : null;
    }

    private static Ruling? Disagreement(Evidence evidence, OrderCheck second)
    {
        if (second.Excess > 0 || second.PhaseFails)
        {
            var reason = second.Excess > 0
                ? Describe(second)
                : "Order 2 has the model's amplitude, " +
                    $"but comes {NumberText.Deg(Math.Abs(second.PhaseError) / 2, 1)} of a turn from where the configured zero puts it.";
            var causes = GeometryCauses.Find(evidence, second);
            var (low, high) = new AngleUncertainty(evidence).ModelRange;
            if (ShaftCauses.Hint(evidence) is not { } hint || second.PhaseFails || low > second.Max || high < second.Min)
            {
                return new(Verdict.Disagrees, reason, causes);
            }

            // A twist of a few per cent leaves the model's fate open. One that would halve or double order 2 refutes it either way.
            var slight = second.Measured / second.Estimate.Theory.Magnitude is > 0.5 and < 2;
            return new(
                slight ? Verdict.Inconclusive : Verdict.Disagrees,
                reason,
                [ShaftCauses.Undecided(evidence, hint), .. causes.Where(cause => cause.Code != Codes.Elastic)]);
        }

        if (GeometryCauses.Fourth(evidence) is { Excess: > 0 } fourth)
        {
            return new(Verdict.Disagrees, Describe(fourth), [.. GeometryCauses.BesideGeometry(evidence, fourth)]);
        }

        // Run-out makes order 1 too, so it only tells of the joints once it is calibrated away.
        if (evidence.Calibrated && new OrderCheck(evidence, 1) is { Excess: > 0 } first && first.Excess > FirstOrderLeft(evidence))
        {
            var trunnion = new Cause(
                Codes.Trunnion,
                "A yoke's trunnion axis is not square to its shaft: " +
                "'cardan analyze --fit input-trunnion1,output-trunnion1' estimates by how much.");
            var moved = new Cause(Codes.Encoder, "An encoder has moved on its shaft since the calibration.");
            return new(Verdict.Disagrees, Describe(first), trunnion, moved);
        }

        return null;
    }

    private static Ruling? Undecided(Evidence evidence, OrderCheck second)
    {
        var floor = evidence.Accuracy + second.Noise;
        if (floor >= evidence.LargestJointOrder)
        {
            return new(
                Verdict.Inconclusive,
                "Nothing contradicts the model, " +
                $"but these encoders cannot tell a joint of under {NumberText.Angle(floor, 1)} from a straight shaft.");
        }

        return second.Noise > 2 * second.Slack
            ? new(
                Verdict.Inconclusive,
                $"Order 2 is {NumberText.Mrad(second.Measured)} ± {NumberText.Mrad(second.Estimate.Radial)}: " +
                "too noisy to check the geometry. Record for longer.")
            : CountingFaults.Suspect(evidence);
    }

    /// <summary>
    /// A calibration leaves some run-out: its phase is known to a tenth, and a bent shaft turns the two encoders against each other.
    /// </summary>
    private static double FirstOrderLeft(Evidence evidence) =>
        (0.1 + evidence.Orders!.Second.Rigid.Magnitude + evidence.Skew)
        * evidence.Setup.Calibration!.Orders.Max(order => order.AmplitudeRad);

    private static string Describe(OrderCheck check) =>
        $"Order {check.Order} is {NumberText.Mrad(check.Measured)}{(check.Corrected ? " without twist or delay" : "")}, " +
        $"and the model gives {NumberText.Mrad(check.Estimate.Theory.Magnitude)}. " +
        "Noise, the geometry's tolerance and the encoders' accuracy allow " +
        $"{NumberText.Of(1e3 * check.Min)} to {NumberText.Mrad(check.Max)}.";
}
