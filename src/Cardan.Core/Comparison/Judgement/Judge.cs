using Cardan.Core.Comparison.Revolutions;
using Cardan.Core.Kinematics;

namespace Cardan.Core.Comparison.Judgement;

internal sealed record Ruling(Verdict Verdict, string Reason, params IReadOnlyList<Cause> Causes);

/// <summary>
/// Gives the verdict: first on whether the turns are counted rightly, then on whether the data can tell, then on the orders.
/// </summary>
internal static class Judge
{
    private const int FewestTurns = 3;

    public static Ruling Rule(Evidence evidence)
    {
        if (CountingFaults.Find(evidence) is { } miscounted)
        {
            return miscounted;
        }

        if (evidence.MostlySparse)
        {
            var reason =
                $"There are {NumberText.Of(evidence.Tally.SamplesPerTurn, 2)} samples in a revolution, " +
                $"and the orders need {RevolutionCutter.FewestSamples}.";
            return new(Verdict.Inconclusive, reason, GeometryCauses.Sampling(evidence));
        }

        if (evidence.Tally.Revolutions < FewestTurns)
        {
            return new(
                Verdict.Inconclusive,
                $"A verdict needs {FewestTurns} whole revolutions, and there are {evidence.Tally.Revolutions}.");
        }

        var second = new OrderCheck(evidence, 2);
        return Disagreement(evidence, second) ?? CountingFaults.Misplaced(evidence, second) ?? Doubt(evidence, second)
            ?? new(Verdict.Agrees, Describe(second));
    }

    private static Ruling? Disagreement(Evidence evidence, OrderCheck second)
    {
        if (second.Excess > 0 || second.PhaseFails)
        {
            var reason = second.Excess > 0
                ? Describe(second)
                : "Order 2 has the model's amplitude, " +
                    $"but comes {NumberText.Deg(Math.Abs(second.PhaseError) / 2, 1)} of a turn from where the configured zero puts it.";
            return new(Verdict.Disagrees, reason, GeometryCauses.Find(evidence, second));
        }

        if (evidence.Orders!.Orders.Length >= 4 && new OrderCheck(evidence, 4) is { Excess: > 0 } fourth)
        {
            return new(Verdict.Disagrees, Describe(fourth), [.. GeometryCauses.BesideGeometry(evidence, fourth)]);
        }

        // Run-out makes order 1 too, so it only tells of the joints once it is calibrated away.
        if (evidence.Calibrated && new OrderCheck(evidence, 1) is { Excess: > 0 } first && first.Excess > FirstOrderLeft(evidence))
        {
            var trunnion = new Cause(
                "trunnion",
                "A yoke's trunnion axis is not square to its shaft: " +
                "'cardan analyze --fit input-trunnion1,output-trunnion1' estimates by how much.");
            return new(
                Verdict.Disagrees, Describe(first), trunnion, new("encoder", "An encoder has moved on its shaft since the calibration."));
        }

        return null;
    }

    private static Ruling? Doubt(Evidence evidence, OrderCheck second)
    {
        var floor = evidence.Accuracy + second.Noise;
        if (floor >= evidence.LargestJointOrder)
        {
            var smallest = NumberText.Deg(Driveline.EquivalentAngleOf(floor), 1);
            return new(
                Verdict.Inconclusive,
                $"Nothing contradicts the model, but these encoders cannot tell a joint of under {smallest} from a straight shaft.");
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
        $"Order {check.Order} is {NumberText.Mrad(check.Measured)}{(check.Estimate.WindUp == 0 ? "" : " without wind-up")}, " +
        $"and the model gives {NumberText.Mrad(check.Estimate.Theory.Magnitude)}. " +
        $"Noise, the geometry's tolerance and the encoders' accuracy allow {NumberText.Of(1e3 * check.Least)} to {NumberText.Mrad(check.Most)}.";
}
