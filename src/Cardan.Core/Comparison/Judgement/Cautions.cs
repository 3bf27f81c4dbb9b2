using System.Numerics;
using Cardan.Core.Comparison.Revolutions;
using Cardan.Core.Kinematics;

namespace Cardan.Core.Comparison.Judgement;

/// <summary>What a reader should know before quoting a result, beside the verdict.</summary>
internal static class Cautions
{
    public static IEnumerable<string> Of(Evidence evidence, Ruling ruling, AnalysisSummary summary) =>
        [
            .. Damage(summary.Quality),
            .. Sampling(evidence),
            .. Motion(evidence, summary),
            .. ruling.Causes.Count == 0 ? Orders(evidence) : [],
        ];

    private static IEnumerable<string> Damage(DataQuality quality)
    {
        (long Count, string Noun)[] kinds =
            [
                (quality.LostSamples, "lost sample"),
                (quality.Holes, "hole"),
                (quality.WildSamples, "wild sample"),
                (quality.Jumps, "count jump"),
                (quality.Reboots, "reboot"),
            ];
        if (string.Join(", ", kinds.Where(kind => kind.Count > 0)
            .Select(kind => NumberText.Count(kind.Count, kind.Noun))) is { Length: > 0 } found)
        {
            yield return $"Damage was found and kept out of the results: {found}.";
        }
    }

    private static IEnumerable<string> Sampling(Evidence evidence)
    {
        var tally = evidence.Tally;
        if (tally.SparseTurns > 0 && !evidence.MostlySparse)
        {
            yield return $"Left out, for having under {RevolutionCutter.FewestSamples} samples: " +
                $"{NumberText.Count(tally.SparseTurns, "revolution")}.";
        }
        else if (tally.SamplesPerTurn < GeometryCauses.AdvisedSamples && !evidence.MostlySparse)
        {
            yield return $"With {NumberText.Of(tally.SamplesPerTurn, 2)} samples per revolution, " +
                "higher orders are not resolved and the peaks of ε may be off.";
        }

        if (tally.Peaks.Typical?.BandwidthHz is { } cutOff && evidence.Setup.BandwidthHz is not null
            && tally.Speeds.Most / Math.PI > 0.7 * cutOff)
        {
            yield return $"Order 2 reaches {NumberText.Of(tally.Speeds.Most / Math.PI)} Hz, " +
                $"so the fixed bandwidth of {NumberText.Of(cutOff)} Hz makes ω, ε and torque too smooth.";
        }

        if (tally.Vibrations.RoughSeconds > 0)
        {
            yield return $"For {NumberText.Of(tally.Vibrations.RoughSeconds, 2)} s the input's angle has steps that no shaft can make, " +
                "so do not rely on ω and ε there. " +
                "Readings repeat, or the stamps are not the instants of sampling, or CountsPerRev claims a finer encoder than this.";
        }

        if (tally.Revolutions == 0 && tally.SparseTurns == 0 && evidence.Travel.Input > 0.1 && evidence.Setup.InputZero is null)
        {
            yield return "With no whole revolution, theory rests on a zero fitted to parts of one. Set InputZeroDeg for a true comparison.";
        }
    }

    private static IEnumerable<string> Motion(Evidence evidence, AnalysisSummary summary)
    {
        var tally = evidence.Tally;
        foreach (var vibration in summary.Vibrations)
        {
            yield return $"A vibration of {NumberText.Mrad(vibration.AmplitudeRad)} at {NumberText.Of(vibration.FrequencyHz)} Hz is not locked " +
                "to the shaft. It is in the measured ω and ε, and not in the verdict.";
        }

        if (evidence is { JointsMove: false, Orders.Second: var second } && summary.EquivalentAngleDeg is not null
            && second.Span.Most - second.Span.Least > new OrderCheck(evidence, 2).Slack + evidence.Accuracy)
        {
            var (least, most) = (Driveline.EquivalentAngleOf(second.Span.Least), Driveline.EquivalentAngleOf(second.Span.Most));
            yield return $"The equivalent angle changed during the run, between about {NumberText.Deg(least, 1)} and {NumberText.Deg(most, 1)}. " +
                "The results are means, and fit no one geometry.";
        }

        if (tally.Turns is { Forward: > 0, Reverse: > 0 })
        {
            yield return "The shaft turned both ways. The mean speed is that of its size, with the sign of most turns.";
        }

        if (evidence.FirstMode is { } mode && 2 * tally.Speeds.Most > mode / 2)
        {
            yield return $"Order 2 reaches {NumberText.Of(tally.Speeds.Most / Math.PI)} Hz, " +
                $"and the first torsional mode is at {NumberText.Of(mode / Math.Tau)} Hz. " +
                $"The rigid model stops holding toward {NumberText.Of(Units.Rpm(mode / 2))} rpm.";
        }
    }

    private static IEnumerable<string> Orders(Evidence evidence)
    {
        if (evidence.Orders?.Orders[0] is { } first && !evidence.Calibrated
            && Complex.Abs(first.Rigid - first.Theory) > evidence.Accuracy + Evidence.Sigmas * first.Radial)
        {
            yield return $"Order 1 is {NumberText.Mrad(first.Rigid.Magnitude)}, and the model gives {NumberText.Mrad(first.Theory.Magnitude)}. " +
                "It is an encoder's run-out or a yoke's error; 'cardan calibrate' tells them apart.";
        }

        if (Math.Abs(evidence.Tally.Drift.Gain) > Math.Max(Units.Radians(0.1), 4 * evidence.Accuracy) && !evidence.MostlySparse
            && !evidence.JointsMove)
        {
            yield return $"From the first revolution to the last, {CountingFaults.Gained(evidence.Tally.Drift.Gain)}: " +
                "wind-up, or lost counts.";
        }
    }
}
