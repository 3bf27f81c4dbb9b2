using Cardan.Core;
using Cardan.Core.Comparison;
using static Cardan.Rig.Service.Pages.Wording;

namespace Cardan.Rig.Service.Pages;

/// <summary>An analysis's result in words and tables, the same for the terminal, the dashboard and the report.</summary>
internal static class SummaryText
{
    public static TextTable Orders(AnalysisSummary summary) =>
        new(["order", "measured, mrad", "± std. error", "theory, mrad"], [.. summary.Orders.Select(OrderRow)]);

    public static TextTable Peaks(MotionPeaks peaks) =>
        new(["mean over revolutions", "measured", "theory"], [.. PeakRows(peaks)], TextColumns: 1);

    public static TextTable Fit(GeometryFit fit) => new(
        ["fitted", "value, °", "± in all", "± noise", "configured, °"],
        fit.Parameters.Select(parameter =>
        {
            var noise = 1.96 * parameter.StdErrorDeg;
            var (value, whole) = WithUncertainty(parameter.ValueDeg, noise + parameter.SystematicDeg);
            return fit.Explains
                ? new[] { parameter.Name, value, whole, Digits(noise, 2), Fixed(parameter.ConfiguredDeg, 2) }
                : [parameter.Name, Fixed(parameter.ValueDeg, 1), Unknown, Unknown, Fixed(parameter.ConfiguredDeg, 2)];
        }),
        TextColumns: 1);

    public static string Extent(AnalysisSummary summary) =>
        $"{Count(summary.Samples, "sample")}, {Duration(summary.Duration)} at {Digits(summary.SampleRateHz)} Hz, " +
        $"{Count(summary.Revolutions, "revolution")}";

    /// <summary>The figures that the run has.</summary>
    public static IReadOnlyList<Fact> Figures(AnalysisSummary summary) => Fact.Known(
        ("Mean speed", summary.MeanSpeedRpm == 0 ? null : $"{Digits(summary.MeanSpeedRpm, 5)} rpm"),
        ("Residuals, RMS", summary.Typical is { } rms
            ? $"{Digits(rms.OmegaResidualRms, 2)} rad/s and {Digits(rms.EpsilonResidualRms, 2)} rad/s², " +
                $"up to {Digits(rms.BandwidthHz, 2)} Hz"
            : null),
        ("Torque sensor", summary.Typical is { SensorTorqueMeanNm: { } mean } sensor
            ? $"mean {Digits(mean)} N·m{(sensor.SensorTorqueAmplitudeNm is { } amplitude ? $", amplitude {Digits(amplitude)} N·m" : "")}"
            : null),
        ("Highest ε", Uncertain(summary.HighestEpsilon, summary.HighestEpsilonUncertainty, " rad/s²")),
        ("Highest torque",
            summary.HighestTorqueNm > 0 ? Uncertain(summary.HighestTorqueNm, summary.HighestTorqueUncertaintyNm, " N·m") : null),
        ("Wind-up there", summary.Elasticity?.PeakWindUpRad is { } windUp ? $"{Digits(Units.Degrees(windUp), 3)}°" : null),
        ("Sleeve stress there", summary.Elasticity?.SleeveStressMpa is { } stress ? $"{Digits(stress, 3)} MPa" : null),
        ("Identified mode", Identified(summary.Dynamics.ModeHz, " Hz")),
        ("Damping ratio", Identified(summary.Dynamics.DampingRatio, "")),
        ("Stiffness", Identified(summary.Dynamics.StiffnessNmPerRad, " N·m/rad")),
        ("Backlash", Identified(summary.Dynamics.BacklashDeg, "°")),
        ("Output's delay", Identified(summary.OutputDelayUs, " µs")),
        ("Alarms raised", summary.AlarmsRaised > 0 ? $"{summary.AlarmsRaised}" : null),
        ("Calibration", summary.Calibrated ? "removed" : null),
        ("Input zero", summary.InputZeroDeg is { } zero
            ? $"{Fixed(zero.Value, 2)}°{(zero.StdError is { } error ? $" ± {Digits(error, 1)}°, fitted" : "")}"
            : null),
        ("Equivalent angle", summary.EquivalentAngleDeg is { } angle ? $"{Angle(angle)} ({BesideAngle(angle)})" : null));

    /// <summary>Null where the angle is only a bound, or was stored with no budget.</summary>
    public static TextTable? Budget(EquivalentAngle? angle)
    {
        static string[] Row(string source, string meaning, double degrees) => [source, meaning, degrees < 5e-5 ? "0" : Digits(degrees, 2)];

        return angle is not { Detected: true, Budget: { } budget } ? null : new(
            ["source", "what it is", "±, °"],
            [
                Row("noise", "at 95 %; it alone falls with a longer run", budget.Noise),
                Row("encoders", "their own error at order 2", budget.Encoders),
                Row("timing", "a delay between the two readings", budget.Timing),
                Row("model", "twist that the data cannot tell from the angle, or an angle that changed", budget.Model),
                Row("in all", $"from {Fixed(angle.Low, 2)}° to {Fixed(angle.High, 2)}°", angle.Uncertainty),
            ],
            TextColumns: 2);
    }

    /// <summary>The verdict's reason, its likely causes, and the warnings.</summary>
    public static IEnumerable<Finding> Findings(AnalysisSummary summary) =>
    [
        new(Verdict(summary.Verdict).Tone, summary.Reason),
        .. summary.Causes.Select((cause, n) => new Finding(Tone.Bad, $"{(n == 0 ? "Likely cause" : "Or")}: {cause.Text}", cause.Code)),
        .. summary.Findings.Select(finding => new Finding(Tone.Warning, finding.Text, finding.Code)),
    ];

    public static Fact TimingInUse(AnalysisSummary summary) =>
        new("Timing", Timing(summary.Timing.Basis), summary.Timing.Basis == TimingBasis.HostClock ? Tone.Warning : Tone.Neutral);

    public static IEnumerable<Fact> Quality(AnalysisSummary summary)
    {
        static Fact Damage(string label, long count, string detail = "") =>
            new(label, $"{count:N0}{detail}", count > 0 ? Tone.Warning : Tone.Neutral);

        var quality = summary.Quality;
        return
        [
            new("Data", Extent(summary)),
            TimingInUse(summary),
            .. summary.Timing.Clocks.Select(clock => new Fact($"Clock of {clock.Source}", $"{Fixed(clock.FastPpm, 0)} ppm, corrected")),
            new("Encoders' accuracy allowed", $"{Digits(1e3 * summary.EncoderAccuracyRad, 2)} mrad"),
            Damage("Lost samples", quality.LostSamples),
            Damage("Holes", quality.Holes, quality.Holes > 0 ? $", {Digits(quality.HoleSeconds, 2)} s in all" : ""),
            Damage("Wild samples", quality.WildSamples),
            Damage("Count jumps", quality.Jumps),
            Damage("Reboots", quality.Reboots),
        ];
    }

    private static string? Identified(Estimate? estimate, string unit) => Uncertain(estimate?.Value, 1.96 * estimate?.StdError, unit);

    private static string[] OrderRow(OrderComparison order)
    {
        var (value, error) = WithError(1e3 * order.MeasuredRad, 1e3 * order.StdErrorRad);
        return [$"{order.Order}", value, error, Fixed(1e3 * order.TheoryRad, DecimalsFor(1e3 * order.StdErrorRad))];
    }

    private static IEnumerable<string[]> PeakRows(MotionPeaks peaks)
    {
        string[] Row(string label, Func<ShaftPeaks, double> value, int digits = 4) =>
            [label, Digits(value(peaks.Measured), digits), Digits(value(peaks.Theory), digits)];

        yield return Row("lowest ω, rad/s", shaft => shaft.OmegaMin, 5);
        yield return Row("highest ω, rad/s", shaft => shaft.OmegaMax, 5);
        yield return Row("peak ε, rad/s²", shaft => shaft.EpsilonPeak);
        if (peaks.Measured.TorqueAmplitudeNm > 0)
        {
            yield return Row("amplitude of I·ε, N·m", shaft => shaft.TorqueAmplitudeNm);
        }
    }
}
