using Cardan.Core.Comparison;
using Cardan.Rig.Service.Pages;
using static Cardan.Rig.Service.Pages.Wording;

namespace Cardan.Rig.Service.Web.Views;

/// <summary>A large readout.</summary>
/// <param name="Share">Of its limit, where it has one.</param>
internal sealed record Gauge(
    string Key, string Label, string Value, string Unit = "", string Note = "", Tone Tone = Tone.Neutral, double? Share = null)
{
    public static Gauge Speed(string label, double? rpm, string note) => rpm is { } known
        ? new("speed", label, Fixed(known, Math.Abs(known) < 1000 ? 1 : 0), "rpm", note)
        : new("speed", label, Unknown);

    /// <param name="summary">Null shows that nothing is known.</param>
    /// <param name="ofWholeRun">Whether the figures are means over a run, in which the speed may have changed.</param>
    public static IEnumerable<Gauge> Results(AnalysisSummary? summary, BenchSetup setup, bool ofWholeRun)
    {
        var angle = summary?.EquivalentAngleDeg;
        var (value, error) = AngleParts(angle);
        var (mean, span) = ofWholeRun ? (", mean", "of the whole run") : ("", "of the last few seconds");
        var verdict = Verdict(summary?.Verdict);
        var torque = Limited(
            "torque", $"Torque oscillation{mean}", "N·m", summary?.Typical, peaks => peaks.TorqueAmplitudeNm, setup.Alarms.TorqueAmplitude);
        return
        [
            new("angle", "Equivalent angle", value, error, angle is null ? "" : BesideAngle(angle)),
            Limited("epsilon", $"Peak ε{mean}", "rad/s²", summary?.Typical, peaks => peaks.EpsilonPeak, setup.Alarms.OutputEpsilon),
            setup.OutputInertia > 0 ? torque : new(torque.Key, torque.Label, Unknown, Note: "needs Rig.OutputInertiaKgM2"),
            new("verdict", "Verdict", verdict.Text, Note: summary is null ? "" : span, Tone: verdict.Tone),
        ];
    }

    private static Gauge Limited(string key, string label, string unit, MotionPeaks? peaks, Func<ShaftPeaks, double> figure, double? limit)
    {
        if (peaks is null)
        {
            return new(key, label, Unknown);
        }

        var measured = figure(peaks.Measured);
        var note = $"theory {Digits(figure(peaks.Theory), 3)}{(limit is null ? "" : $" · limit {limit}")}";
        return new(key, label, Digits(measured, 3), unit, note, measured > limit ? Tone.Bad : Tone.Neutral, measured / limit);
    }
}
