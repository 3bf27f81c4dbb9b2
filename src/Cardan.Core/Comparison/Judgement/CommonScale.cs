using static System.FormattableString;

namespace Cardan.Core.Comparison.Judgement;

/// <summary>
/// The hypothesis that both encoders' counts are wrong alike. The ratio is then 1, but the joints' ripple is not at order 2. Too many
/// counts to a turn raise its order, and shrink it by as much.
/// </summary>
internal static class CommonScale
{
    private const string LinesHint = "CountsPerRev is four times an encoder's lines.";

    // Order 2's phase may walk this far, in rad, before it shortens the mean by a third of a per cent.
    private const double HarmlessWalk = 0.3;

    // The model's angle is taken to be right to about a tenth.
    private const double AmplitudeTolerance = 0.2;

    /// <summary>Null unless another scale turns a ripple into the model's order 2.</summary>
    public static Ruling? Find(Evidence evidence)
    {
        if (evidence is not { Unfitted.Second: var second, JointsMove: false, MostlySparse: false, Arc: null })
        {
            return null;
        }

        var expected = second.Theory.Magnitude;
        var (_, order) = Ripples(evidence, missing: second.Rigid.Magnitude < 0.3 * expected)
            .FirstOrDefault(ripple => Math.Abs(ripple.Rad * ripple.Order / 2 / expected - 1) < AmplitudeTolerance);
        return order == 0 ? null : new(
            Verdict.Disagrees,
            $"The ripple comes {NumberText.Of(order, 5)} times in a revolution, and a joint's comes twice.",
            new Cause(Codes.CountsPerRev, Describe(evidence, order)))
        {
            Voids = Math.Abs(order / 2 - 1) > 0.02 ? Voided.Motion : Voided.Angle,
        };
    }

    /// <summary>
    /// A ripple far larger than order 2, where wrong counts would put that: by the factors of quadrature, a little off, as from
    /// 1000 lines to 1024, or both. The model does not give its size, so it may as well be a vibration.
    /// </summary>
    public static Ruling? Suspect(Evidence evidence, OrderCheck second)
    {
        static bool IsLikely(double order) =>
            Math.Abs(order - 2) < 0.25 || ((double[])[0.5, 1, 4, 8]).Any(exact => Math.Abs(order / exact - 1) < 0.03);

        // Order 1 is run-out far more often.
        var (rad, order) = Ripples(evidence, missing: true).FirstOrDefault(ripple =>
            IsLikely(ripple.Order) && ripple.Order is not (1 or 2)
            && ripple.Rad * ripple.Order / 2 > 2 * (second.Measured + second.Noise + evidence.Resolution * Math.Min(1, ripple.Order / 2)));
        return rad == 0 || evidence.Shaft is { RunUp: true, Elastic: not null } ? null : new(
            Verdict.Inconclusive,
            $"A ripple of {NumberText.Mrad(rad)}, far larger than order 2, comes {NumberText.Of(order, 4)} times in a revolution.",
            new Cause(
                Codes.CountsPerRev,
                $"If it follows the speed, it is the joints' own, and the counts per revolution are wrong on both channels. {LinesHint}"))
        {
            Voids = Voided.Angle,
        };
    }

    /// <summary>A walk of order 2's phase that is too short to harm the result yet.</summary>
    public static AnalysisFinding? Slight(Evidence evidence) =>
        evidence.Twist.Walk is { Change: <= HarmlessWalk, Slope.Value: var slope } && !evidence.Bench.AlignedByTurns
            ? new(Codes.CountsPerRev, $"{Describe(evidence, 2 + slope)} A longer run would read too small an angle.")
            : null;

    /// <param name="missing">Whether order 2 is so small that the joints' ripple may be anywhere.</param>
    private static IEnumerable<(double Rad, double Order)> Ripples(Evidence evidence, bool missing)
    {
        // Aligning two devices turns the phase a little, too.
        var walks = evidence.Twist.Walk?.Change > (evidence.Bench.AlignedByTurns ? 1 : HarmlessWalk);
        if (walks && evidence.Tally.Track.Ripple > 2 * evidence.Resolution)
        {
            yield return (evidence.Tally.Track.Ripple, 2 + evidence.Twist.Walk!.Slope.Value);
        }

        foreach (var (mean, _) in missing ? evidence.Vibrations : [])
        {
            yield return (mean.Rad, mean.Order);
        }

        // A whole order of under a count may be the encoders' own.
        var orders = (missing ? evidence.Unfitted!.Orders : []).Index();
        foreach (var (index, order) in orders.Where(each => each.Item.Rigid.Magnitude > evidence.Resolution))
        {
            yield return (order.Rigid.Magnitude, index + 1);
        }
    }

    private static string Describe(Evidence evidence, double order)
    {
        var (input, output) = (evidence.Setup.Input.CountsPerRev * 2 / order, evidence.Setup.Output.CountsPerRev * 2 / order);
        var counts = Invariant($"{input:0} at the input and {output:0} at the output");
        return $"The counts per revolution are wrong on both channels: the data fit about {counts}. {LinesHint}";
    }
}
