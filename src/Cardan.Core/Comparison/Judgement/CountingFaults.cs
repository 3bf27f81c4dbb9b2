using Cardan.Core.Comparison.Identification;
using static System.FormattableString;

namespace Cardan.Core.Comparison.Judgement;

/// <summary>Finds faults in how the turns are counted. With one of them the orders mean nothing.</summary>
internal static class CountingFaults
{
    // A steel shaft and its couplings twist by a degree or so under a changing load.
    private static readonly double MaxTwist = Units.Radians(2);
    private static readonly double MinCreep = Units.Radians(0.25);

    // Less is rather a few counts lost in each turn than a wrong number of them.
    private const double RatioOfWrongCounts = 0.005;

    public static Ruling? Find(Evidence evidence) =>
        SpoiledAtWrap(evidence) ?? OneShaftStands(evidence) ?? WrongRatio(evidence) ?? Slip(evidence) ?? CommonScale.Find(evidence);

    /// <summary>A creep that is too small to be sure of, or that something harmless explains as well.</summary>
    public static Ruling? Suspect(Evidence evidence)
    {
        var twist = evidence.Twist;
        var creeps = twist.Travel is not null && Math.Abs(twist.Net) > Math.Max(MinCreep, 8 * evidence.Resolution) + Explained(evidence);
        var jumps = evidence.Jumps.Count >= 3 && Math.Abs(evidence.Jumps.Gain) > MinCreep;
        if (!jumps && !(creeps && !IsFarBetter(twist.Speed, twist.Travel) && !IsFarBetter(twist.Torque, twist.Travel)))
        {
            return null;
        }

        return new(
            Verdict.Inconclusive,
            $"The orders agree, but {Gained(twist.Net + evidence.Jumps.Gain)}, which may be wind-up or lost counts.",
            [Slipping(evidence), .. TwistFindings.Harmless(evidence).Select(finding => new Cause(finding.Code, finding.Text))]);
    }

    public static string Gained(double gain) =>
        $"the output {(gain > 0 ? "gained" : "lost")} {NumberText.Deg(Math.Abs(gain))} on the input";

    private static bool IsFarBetter(TrackFit? one, TrackFit? other) => one?.Left < other?.Left / 3;

    // A filter's slow return after a wrap may pass for a jump.
    private static Ruling? SpoiledAtWrap(Evidence evidence) =>
        Array.Find(evidence.Bench.TimeBase.Shafts, shaft => shaft.Range.Spoiled || (shaft.Range.Disturbed && evidence.Jumps.Count >= 3))
        is { } shaft
            ? new(
                Verdict.Inconclusive,
                $"The {shaft.Name} reading is wrong for several samples after each wrap.",
                new Cause(Codes.Wrap, "The firmware averages or filters the angle across its wrap. Send it raw, or unwrap it first."))
            {
                Voids = Voided.Motion,
            }
            : null;

    private static Ruling? OneShaftStands(Evidence evidence)
    {
        var (input, output) = evidence.Travel;
        var (still, turning) = input < output ? ("input", "output") : ("output", "input");
        return Math.Max(input, output) > 3 * Math.Tau && Math.Min(input, output) < 1e-3 * Math.Max(input, output)
            ? new(
                Verdict.Disagrees,
                $"The {turning} turns and the {still} does not.",
                new Cause(Codes.Slip, $"The {still} encoder is not counting: check its cable, its coupling and its column."))
            {
                Voids = Voided.Angle,
            }
            : null;
    }

    private static Ruling? WrongRatio(Evidence evidence)
    {
        var track = evidence.Tally.Track;
        var ratio = evidence.Arc?.Ratio ?? track.Ratio;
        var mismatch = evidence.Arc is { Ratio: not null } arc ? Math.Abs(ratio - 1) * arc.Arc : track.Mismatch;
        var allowed = MaxTwist + Explained(evidence) + (evidence.MostlySparse ? Math.PI / 4 : 0);
        if (Math.Abs(ratio - 1) < RatioOfWrongCounts || mismatch < allowed || (evidence.Twist.Harmless && evidence.Twist.Travel is null))
        {
            return null;
        }

        List<Cause> causes = [];
        if (ratio < 0)
        {
            const string Remedy = "change Reverse under Channels.Output, or under Channels.Input if the speed has the wrong sign.";
            causes.Add(new(Codes.Reversed, $"One channel counts backwards: {Remedy}"));
        }

        // Wrong counts give the same ratio throughout.
        if (ratio is > 0 and < 1 && track.Stalls)
        {
            causes.Add(new(Codes.Slip, "The output stopped counting for a part of the run: check its encoder's cable and coupling."));
        }
        else if (Math.Abs(Math.Abs(ratio) - 1) >= RatioOfWrongCounts)
        {
            causes.AddRange(Math.Abs(ratio) > 1e-3 ? [WrongCounts(evidence, ratio), Slipping(evidence)] : [Slipping(evidence)]);
        }

        var reason = $"The output makes {NumberText.Of(ratio, 4)} turns for each turn of the input, and a cardan shaft makes 1.";
        return new(Verdict.Disagrees, reason, causes) { Voids = Math.Abs(Math.Abs(ratio) - 1) > 0.02 ? Voided.Motion : Voided.Angle };
    }

    private static Ruling? Slip(Evidence evidence)
    {
        var twist = evidence.Twist;
        var creep = evidence.MostlySparse || twist.Harmless || !twist.OneWay ? 0 : twist.Net;
        var gain = creep + evidence.Jumps.Gain;
        if (Math.Abs(gain) <= MaxTwist + Explained(evidence))
        {
            return null;
        }

        var steady = twist.Travel is not null && evidence.Jumps.Count == 0;
        Cause[] causes = steady ? [Slipping(evidence), WrongCounts(evidence, evidence.Tally.Track.Ratio)] : [Slipping(evidence)];
        return new(Verdict.Disagrees, $"Over the run {Gained(gain)}.", causes);
    }

    /// <summary>The twist that timing, stiffness, moving joints and a swing slower than the shaft account for.</summary>
    private static double Explained(Evidence evidence) =>
        2 * evidence.Skew
        + (2 * evidence.Tally.Frames.HighestTorque?.Interval.Torque / evidence.Setup.Stiffness ?? 0)
        + Math.Max(evidence.Setup.Backlash, Math.Abs(evidence.Shaft.Elastic?[ShaftParameter.Play] ?? 0))
        + (evidence.JointsMove ? evidence.LargestJointOrder : 0)
        + 2 * evidence.Vibrations.Where(each => each.Mean.Order is > 0.4 and < 1).Sum(each => each.Mean.Rad);

    private static Cause WrongCounts(Evidence evidence, double ratio)
    {
        var (input, output) = (evidence.Setup.Input.CountsPerRev, evidence.Setup.Output.CountsPerRev);
        ratio = Math.Abs(ratio);
        var fit = Invariant($"{output * ratio:0} at the output (it is {output}), or of {input / ratio:0} at the input (it is {input})");
        return new(Codes.CountsPerRev, $"The counts per revolution are wrong: the data fit a CountsPerRev of {fit}.");
    }

    private static Cause Slipping(Evidence evidence) => new(Codes.Slip, evidence.Jumps.Count > 0
        ? $"Counts are slipping, in {NumberText.Count(evidence.Jumps.Count, "jump")}: " +
            "look for noise on a cable, a counter that cannot keep up, or a wrong Wrap."
        : "Counts are slipping: look for a loose coupling, noise on a cable, or a counter that cannot keep up. " +
            "A soft shaft under a changing load does this too.");
}
