using Cardan.Core;
using Cardan.Core.Comparison;
using Cardan.Rig.Service.Commands;
using static Cardan.Rig.Service.Pages.Wording;

namespace Cardan.Rig.Service.Analysis;

/// <summary>An analysis's result for the terminal.</summary>
internal static class SummaryText
{
    public static void Print(AnalysisSummary summary)
    {
        if (summary.Orders.Count > 0)
        {
            Terminal.WriteTable(["order", "measured, mrad", "± std. error", "theory, mrad"], summary.Orders.Select(OrderRow));
        }

        if (summary.Typical is { } typical)
        {
            Terminal.WriteTable(["mean over revolutions", "measured", "theory"], PeakRows(typical), textColumns: 1);
        }

        Terminal.WriteFacts([.. Facts(summary).Where(fact => fact.Value is not null).Select(fact => (fact.Label, fact.Value!))]);
    }

    public static void Print(GeometryFit fit) => Terminal.WriteTable(
        ["fitted", "value, °", "± std. error", "± encoders and zero", "configured, °"],
        fit.Parameters.Select(parameter =>
        {
            var (value, error) = WithError(parameter.ValueDeg, parameter.StdErrorDeg);
            return fit.Explains
                ? new[] { parameter.Name, value, error, Digits(parameter.SystematicDeg, 2), Fixed(parameter.ConfiguredDeg, 2) }
                : [parameter.Name, Fixed(parameter.ValueDeg, 1), Unknown, Unknown, Fixed(parameter.ConfiguredDeg, 2)];
        }),
        textColumns: 1);

    private static string[] OrderRow(OrderComparison order)
    {
        var (value, error) = WithError(1e3 * order.MeasuredRad, 1e3 * order.StdErrorRad);
        return [$"{order.Order}", value, error, Fixed(1e3 * order.TheoryRad, DecimalsFor(1e3 * order.StdErrorRad))];
    }

    private static IEnumerable<string[]> PeakRows(MotionPeaks peaks)
    {
        string[] Row(string label, Func<ShaftPeaks, double> value, int digits = 4) => [label, Digits(value(peaks.Measured), digits), Digits(value(peaks.Theory), digits)];

        yield return Row("lowest ω, rad/s", shaft => shaft.OmegaMin, 5);
        yield return Row("highest ω, rad/s", shaft => shaft.OmegaMax, 5);
        yield return Row("peak ε, rad/s²", shaft => shaft.EpsilonPeak);
        if (peaks.Measured.TorqueAmplitudeNm > 0)
        {
            yield return Row("amplitude of I·ε, N·m", shaft => shaft.TorqueAmplitudeNm);
        }
    }

    private static IEnumerable<(string Label, string? Value)> Facts(AnalysisSummary summary) =>
    [
        ("Data", $"{Count(summary.Samples, "sample")}, {Duration(summary.Duration)} at {Digits(summary.SampleRateHz)} Hz, {Count(summary.Revolutions, "revolution")}"),
        ("Timing", Timing(summary.Timing.Basis)),
        ("Mean speed", summary.MeanSpeedRpm == 0 ? null : $"{Digits(summary.MeanSpeedRpm, 5)} rpm"),
        ("Residuals, RMS", summary.Typical is { } rms ? $"{Digits(rms.OmegaResidualRms, 2)} rad/s and {Digits(rms.EpsilonResidualRms, 2)} rad/s², up to {Digits(rms.BandwidthHz, 2)} Hz" : null),
        ("Torque sensor", summary.Typical is { SensorTorqueMeanNm: { } mean } sensor
            ? $"mean {Digits(mean)} N·m{(sensor.SensorTorqueAmplitudeNm is { } amplitude ? $", amplitude {Digits(amplitude)} N·m" : "")}"
            : null),
        ("Highest torque", summary.HighestTorqueNm > 0 ? $"{Digits(summary.HighestTorqueNm)} N·m" : null),
        ("Wind-up there", summary.Elasticity?.PeakWindUpRad is { } windUp ? $"{Digits(Units.Degrees(windUp), 3)}°" : null),
        ("Sleeve stress there", summary.Elasticity?.SleeveStressMpa is { } stress ? $"{Digits(stress, 3)} MPa" : null),
        ("Alarms raised", summary.AlarmsRaised > 0 ? $"{summary.AlarmsRaised}" : null),
        ("Calibration", summary.Calibrated ? "removed" : null),
        ("Input zero", summary.InputZeroDeg is { } zero ? $"{Fixed(zero.Value, 2)}°{(zero.StdError is { } error ? $" ± {Digits(error, 1)}°, fitted" : "")}" : null),
        ("Equivalent angle", summary.EquivalentAngleDeg is { } angle ? $"{Angle(angle)}; theory {Fixed(angle.Theory, 3)}°" : null),
        ("Verdict", $"{summary.Verdict.ToString().ToLowerInvariant()}. {summary.Reason}"),
        .. summary.Causes.Select((cause, n) => (n == 0 ? "Likely cause" : "  or", (string?)cause.Text)),
    ];
}
