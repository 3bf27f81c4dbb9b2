using static System.FormattableString;

namespace Cardan.Core.Comparison.Judgement;

/// <summary>Finds faults in how the turns are counted. With one of them the orders mean nothing.</summary>
internal static class CountingFaults
{
    // A steel shaft and its couplings twist by a degree or so under a changing load.
    private static readonly double MostTwist = Units.Radians(2);
    private static readonly double LeastCreep = Units.Radians(0.25);

    // Less is rather a few counts lost in each turn than a wrong number of them.
    private const double RatioOfWrongCounts = 0.005;

    private const string LinesHint = "CountsPerRev is four times an encoder's lines.";

    public static Ruling? Find(Evidence evidence) =>
        OneShaftStands(evidence) ?? WrongRatio(evidence) ?? Slip(evidence) ?? WrongTurn(evidence);

    /// <summary>A creep too small to be sure of.</summary>
    public static Ruling? Suspect(Evidence evidence)
    {
        var (drift, speeds) = (evidence.Tally.Drift, evidence.Tally.Speeds);
        var creeps = drift.IsSteady && speeds.Most < 1.1 * speeds.Least
            && Math.Abs(drift.Gain) > Math.Max(LeastCreep, 8 * evidence.Accuracy) + Explained(evidence);
        var jumps = evidence.Jumps.Count >= 3 && Math.Abs(evidence.Jumps.Gain) > LeastCreep;
        return creeps || jumps
            ? new(
                Verdict.Inconclusive,
                $"The orders agree, but {Gained(drift.Gain + evidence.Jumps.Gain)}, which may be wind-up or lost counts.",
                Slipping(evidence))
            : null;
    }

    /// <summary>
    /// A layout that turns evenly has no order 2 to check the counts by. Wrong ones would move a real order 2 elsewhere: by the
    /// factors of quadrature, a little, as from 1000 lines to 1024, or both.
    /// </summary>
    public static Ruling? Misplaced(Evidence evidence, OrderCheck second)
    {
        static bool Suspicious(double order) =>
            Math.Abs(order - 2) < 0.25 || new[] { 0.5, 1, 4, 8 }.Any(exact => Math.Abs(order / exact - 1) < 0.03);

        var ripple = evidence.Tally.Drift.Ripple;
        var ripples = ToneRipples(evidence)
            .Concat(evidence.Orders!.Orders.Skip(7).Select(eighth => (Rad: eighth.Rigid.Magnitude, Order: 8.0)))
            .Append((Rad: ripple.Walked > Math.Tau ? ripple.Rad : 0, ripple.Order));
        var (rad, found) = ripples.FirstOrDefault(each => Suspicious(each.Order) && each.Rad * each.Order / 2 > 2 * second.Most);
        return rad == 0 ? null : new(
            Verdict.Inconclusive,
            $"Order 2 agrees, but a far larger ripple of {NumberText.Mrad(rad)} comes {NumberText.Of(found, 4)} times in a revolution.",
            new Cause(
                "counts-per-rev",
                "If it follows the speed, it is the joints' own, and the counts per revolution are wrong on both channels. " + LinesHint));
    }

    public static string Gained(double gain) => $"the output {(gain > 0 ? "gained" : "lost")} {NumberText.Deg(Math.Abs(gain))} on the input";

    private static Ruling? OneShaftStands(Evidence evidence)
    {
        var (input, output) = evidence.Travel;
        var (still, turning) = input < output ? ("input", "output") : ("output", "input");
        return Math.Max(input, output) > 3 * Math.Tau && Math.Min(input, output) < 1e-3 * Math.Max(input, output)
            ? new(
                Verdict.Disagrees,
                $"The {turning} turns and the {still} does not.",
                new Cause("slip", $"The {still} encoder is not counting: check its cable, its coupling and its column."))
            : null;
    }

    private static Ruling? WrongRatio(Evidence evidence)
    {
        var (drift, ratio) = (evidence.Tally.Drift, evidence.Tally.Drift.Ratio);
        if (Math.Abs(ratio - 1) < RatioOfWrongCounts
            || drift.Mismatch < MostTwist + Explained(evidence) + (evidence.MostlySparse ? Math.PI / 4 : 0))
        {
            return null;
        }

        List<Cause> causes = [];
        if (ratio < 0)
        {
            causes.Add(
                new(
                    "reversed",
                    "One channel counts backwards: " +
                    "change Reverse under Channels.Output, or under Channels.Input if the speed has the wrong sign."));
        }

        // Wrong counts give the same ratio throughout.
        if (ratio is > 0 and < 1 && drift.Stalls)
        {
            causes.Add(new("slip", "The output stopped counting for a part of the run: check its encoder's cable and coupling."));
        }
        else if (Math.Abs(Math.Abs(ratio) - 1) >= RatioOfWrongCounts)
        {
            causes.AddRange(ratio != 0 ? [WrongCounts(evidence), Slipping(evidence)] : [Slipping(evidence)]);
        }

        return new(
            Verdict.Disagrees,
            $"The output makes {NumberText.Of(ratio, 4)} turns for each turn of the input, and a cardan shaft makes 1.",
            causes);
    }

    private static Ruling? Slip(Evidence evidence)
    {
        var drift = evidence.Tally.Drift;
        var gain = (evidence.MostlySparse ? 0 : drift.Gain) + evidence.Jumps.Gain;
        return Math.Abs(gain) > MostTwist + Explained(evidence)
            ? new(
                Verdict.Disagrees,
                $"Over the run {Gained(gain)}.",
                drift.IsSteady && evidence.Jumps.Count == 0 ? [Slipping(evidence), WrongCounts(evidence)] : [Slipping(evidence)])
            : null;
    }

    /// <summary>With both encoders' counts wrong alike the ratio is 1, but the joint's ripple is not at order 2.</summary>
    private static Ruling? WrongTurn(Evidence evidence)
    {
        if (evidence is not { Orders: { } orders, JointsMove: false, MostlySparse: false }
            || orders.Second.Theory.Magnitude < 2 * evidence.Accuracy)
        {
            return null;
        }

        var (expected, ripple, speeds) = (orders.Second.Theory.Magnitude, evidence.Tally.Drift.Ripple, evidence.Tally.Speeds);
        List<(double Rad, double Order)> ripples = [];

        // A ripple that walks shortens the mean. If that is whole, what walks is a vibration on top of it.
        if (ripple.Walked > (speeds.Most < 1.2 * speeds.Least ? 1 : Math.Tau) && orders.Second.Rigid.Magnitude < 0.97 * expected)
        {
            ripples.Add((ripple.Rad, ripple.Order));
        }

        if (orders.Second.Rigid.Magnitude < 0.3 * expected)
        {
            ripples.AddRange(ToneRipples(evidence));
            ripples.AddRange(orders.Orders.Select((order, i) => (order.Rigid.Magnitude, i + 1.0)));
        }

        // Too many counts to a turn shrink the ripple as much as they raise its order.
        var (_, found) = ripples.Find(candidate => Math.Abs(candidate.Rad * candidate.Order / (2 * expected) - 1) < 0.2);
        var (input, output) = (evidence.Setup.Input.CountsPerRev, evidence.Setup.Output.CountsPerRev);
        var counts = Invariant($"{input * 2 / found:0} at the input and {output * 2 / found:0} at the output");
        return found == 0 ? null : new(
            Verdict.Disagrees,
            $"The ripple comes {NumberText.Of(found, 4)} times in a revolution, and a joint's comes twice.",
            new Cause(
                "counts-per-rev",
                $"The counts per revolution are wrong on both channels: the data fit about {counts}. " + LinesHint));
    }

    private static IEnumerable<(double Rad, double Order)> ToneRipples(Evidence evidence) =>
        evidence.Tones.Select(tone => (tone.Tone.Rad, tone.Tone.Order));

    /// <summary>The twist that timing, stiffness, moving joints and a swing slower than the shaft account for.</summary>
    private static double Explained(Evidence evidence) =>
        2 * evidence.Skew
        + (2 * evidence.Tally.Peaks.HighestTorque / evidence.Setup.Stiffness ?? 0)
        + (evidence.JointsMove ? evidence.LargestJointOrder : 0)
        + 2 * evidence.Tones.Where(each => each.Tone.Order is > 0.4 and < 1).Sum(each => each.Tone.Rad);

    private static Cause WrongCounts(Evidence evidence)
    {
        var (input, output, ratio) =
            (evidence.Setup.Input.CountsPerRev, evidence.Setup.Output.CountsPerRev, Math.Abs(evidence.Tally.Drift.Ratio));
        var fit = Invariant($"{output * ratio:0} at the output (it is {output}), or of {input / ratio:0} at the input (it is {input})");
        return new("counts-per-rev", $"The counts per revolution are wrong: the data fit a CountsPerRev of {fit}.");
    }

    private static Cause Slipping(Evidence evidence) => new("slip", evidence.Jumps.Count > 0
        ? $"Counts are slipping, in {NumberText.Count(evidence.Jumps.Count, "jump")}: " +
            "look for noise on a cable, a counter that cannot keep up, or a wrong Wrap."
        : "Counts are slipping: look for a loose coupling, noise on a cable, or a counter that cannot keep up. " +
            "A soft shaft under a changing load does this too.");
}
