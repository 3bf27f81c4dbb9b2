using Cardan.Core.Comparison.Identification;

namespace Cardan.Core.Comparison.Judgement;

/// <summary>Puts into words a change of the mean twist that is no fault of the counting.</summary>
internal static class TwistFindings
{
    public static IEnumerable<AnalysisFinding> Of(Evidence evidence)
    {
        if (evidence.Delay is { Value: var delay })
        {
            var micros = NumberText.Of(1e6 * delay);
            var total = NumberText.Of(1e6 * (delay + evidence.Setup.Output.Delay));
            yield return new(
                Codes.Skew,
                $"The output's reading is {micros} µs older than the input's, as when two sensors are read in turn. " +
                $"That is taken out of the angle. Set Channels.Output.DelayUs to {total} to take it out of the residuals too.");
        }

        if (evidence.Arc?.LostMotion is { } lost && Math.Abs(lost) > 4 * evidence.Resolution)
        {
            yield return LostMotion(lost);
        }

        var twist = evidence.Twist;
        if (!twist.Matters || evidence.MostlySparse || evidence.JointsMove)
        {
            yield break;
        }

        foreach (var finding in Harmless(evidence))
        {
            yield return finding;
        }

        if (!twist.Harmless && evidence.Shaft.Elastic is null)
        {
            var change = twist.OneWay
                ? $"From the first revolution to the last, {CountingFaults.Gained(twist.Net)}"
                : $"The mean twist between the shafts varied by {NumberText.Deg(twist.Range)}";
            yield return new(Codes.Unexplained, $"{change}. It may be wind-up under a changing load, or lost counts.");
        }
    }

    /// <summary>All that explain it equally.</summary>
    public static IEnumerable<AnalysisFinding> Harmless(Evidence evidence)
    {
        var twist = evidence.Twist;
        if (twist.Torque is { } torque)
        {
            yield return new(
                Codes.Elastic,
                $"The shaft winds up by {NumberText.Deg(torque.Change)} with the sensor's torque, " +
                $"as a stiffness of {NumberText.Of(1 / Math.Abs(torque.Slope.Value))} N·m/rad would.");
        }

        if (twist.Direction is { } direction)
        {
            yield return LostMotion(2 * direction.Slope.Value);
        }

        if (twist.Speed is not { } speed)
        {
            yield break;
        }

        // Order 2 would have turned with a delay, and did not.
        var fitted = (evidence.Fit ?? evidence.Shaft.Rigid)?.Of(model => model[ShaftParameter.Delay]);
        var change = $"The twist follows the speed, by {NumberText.Deg(speed.Change)} in all.";
        yield return evidence.Shaft.RunUp && Math.Abs(fitted!.Value + speed.Slope.Value) > Evidence.Sigmas * fitted.StdError
            ? new(Codes.Elastic, $"{change} It is no delay, so it is wind-up under a load that grows with the speed.")
            : new(
                Codes.Skew,
                $"{change} Either the output's reading is {NumberText.Of(-1e6 * speed.Slope.Value)} µs older than the input's, " +
                "or a load that grows with the speed winds the shaft up. A run-up with a joint of 10° or more tells them apart.");
    }

    private static AnalysisFinding LostMotion(double angle) => new(
        Codes.Backlash,
        $"The output lags by {NumberText.Deg(Math.Abs(angle))} at a reversal. That is the backlash, and any wind-up under friction.");
}
