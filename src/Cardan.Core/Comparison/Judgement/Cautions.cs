using Cardan.Core.Comparison.Revolutions;

namespace Cardan.Core.Comparison.Judgement;

/// <summary>What a reader should know before quoting a result, beside the verdict.</summary>
internal static class Cautions
{
    public static List<AnalysisFinding> Of(Evidence evidence, Ruling ruling, AnalysisSummary summary)
    {
        List<AnalysisFinding> findings = [.. Damage(summary.Quality), .. Sampling(evidence)];
        if (ruling.Voids == Voided.Nothing)
        {
            findings.AddRange([.. ShaftCauses.Findings(evidence), .. Motion(evidence, summary), .. Orders(evidence)]);
            findings.AddRange(ruling.Causes.Any(cause => cause.Code == Codes.Slip) ? [] : TwistFindings.Of(evidence));
        }

        return findings;
    }

    private static IEnumerable<AnalysisFinding> Damage(DataQuality quality)
    {
        (long Count, string Noun)[] kinds =
        [
            (quality.LostSamples, "lost sample"),
            (quality.Holes, "hole"),
            (quality.WildSamples, "wild sample"),
            (quality.Jumps, "count jump"),
            (quality.Reboots, "reboot"),
        ];
        var found = string.Join(", ", kinds.Where(kind => kind.Count > 0).Select(kind => NumberText.Count(kind.Count, kind.Noun)));
        return found.Length > 0 ? [new(Codes.Damage, $"Damage was found and kept out of the results: {found}.")] : [];
    }

    private static IEnumerable<AnalysisFinding> Sampling(Evidence evidence)
    {
        var tally = evidence.Tally;
        if (evidence.Resolution >= 1.5 * evidence.Setup.CoarserCount)
        {
            yield return new(
                Codes.Resolution,
                $"The readings come in steps of {NumberText.Of(Units.Degrees(evidence.Resolution), 2)}°, " +
                $"or {NumberText.Of(evidence.Resolution / evidence.Setup.CoarserCount, 2)} counts, and the uncertainty allows for that. " +
                "Print more digits or whole counts, or correct CountsPerRev.");
        }

        if (tally.SparseTurns > 0 && !evidence.MostlySparse)
        {
            yield return new(
                Codes.Sampling,
                $"Left out, for having under {RevolutionCutter.MinSamples} samples: {NumberText.Count(tally.SparseTurns, "revolution")}.");
        }
        else if (tally.SamplesPerTurn < GeometryCauses.AdvisedSamples && !evidence.MostlySparse)
        {
            yield return new(
                Codes.Sampling,
                $"With {NumberText.Of(tally.SamplesPerTurn, 2)} samples per revolution, " +
                "higher orders are not resolved and the peaks of ε may be off.");
        }

        // A fixed filter is flat to 70 % of its cut-off.
        if (tally.Peaks.Typical?.BandwidthHz is { } cutOff && evidence.Setup.BandwidthHz is not null
            && tally.Speeds.Max / Math.PI > 0.7 * cutOff)
        {
            yield return new(
                Codes.Bandwidth,
                $"Order 2 reaches {NumberText.Hz(2 * tally.Speeds.Max)}, " +
                $"so the fixed bandwidth of {NumberText.Of(cutOff)} Hz makes ω, ε and torque too smooth.");
        }

        if (tally.Frames.RoughSeconds > 0)
        {
            yield return new(
                Codes.Timing,
                $"For {NumberText.Of(tally.Frames.RoughSeconds, 2)} s the input's angle has steps that no shaft can make, " +
                "so do not rely on ω and ε there. The stamps are not the instants of sampling, or the sensor is noisy.");
        }
    }

    private static IEnumerable<AnalysisFinding> Motion(Evidence evidence, AnalysisSummary summary)
    {
        foreach (var vibration in summary.Vibrations)
        {
            yield return new(
                Codes.Vibration,
                $"A vibration of {NumberText.Mrad(vibration.AmplitudeRad)} at {NumberText.Of(vibration.FrequencyHz)} Hz is not locked " +
                "to the shaft. It is in the measured ω and ε, and not in the verdict.");
        }

        if (evidence.Tally.Turns is { Forward: > 0, Reverse: > 0 })
        {
            yield return new(
                Codes.Direction, "The shaft turned both ways. The mean speed is that of its size, with the sign of most turns.");
        }
    }

    private static IEnumerable<AnalysisFinding> Orders(Evidence evidence)
    {
        if (evidence.Orders is not { } orders)
        {
            yield break;
        }

        if (evidence.Arc is { } arc)
        {
            yield return new(
                Codes.Arc,
                $"The orders rest on an arc of {NumberText.Deg(arc.Arc, 0)}, and the uncertainty allows for that." +
                (evidence.Setup.InputZero is null ? " Theory's ω and ε use a zero fitted to each part of it." : ""));
        }

        if (new AngleUncertainty(evidence).AngleChanged)
        {
            var (min, max) = orders.Second.Span;
            var why = evidence.SpeedChanged ? "A joint was moved, or the shaft twists more at some speeds." : "A joint was moved.";
            yield return new(
                Codes.AngleChanged,
                $"The equivalent angle changed during the run, between about {NumberText.Angle(min, 1)} and {NumberText.Angle(max, 1)}. " +
                $"{why} The results are means, and fit no one geometry.");
        }

        if (!evidence.Calibrated && evidence.RunOut > evidence.Stated)
        {
            var first = orders.Orders[0];
            var widened = evidence.Setup.EncoderAccuracy is null
                ? " A magnetic encoder then has as much order 2, so the uncertainty allows for that."
                : " That is more than EncoderAccuracyDeg allows.";
            yield return new(
                Codes.Encoder,
                $"Order 1 is {NumberText.Mrad(first.Rigid.Magnitude)}, and the model gives {NumberText.Mrad(first.Theory.Magnitude)}. " +
                $"It is an encoder's run-out or a yoke's error; a calibration tells them apart.{widened}");
        }

        if (CommonScale.Slight(evidence) is { } slight)
        {
            yield return slight;
        }
    }
}
