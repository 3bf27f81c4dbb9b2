using Cardan.Core.Comparison;
using Cardan.Rig.Service.Acquisition;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Pages;

namespace Cardan.Rig.Service.Commands;

/// <summary>The bench's status in words, for the terminal.</summary>
internal static class StatusText
{
    public static string Line(BenchStatus status) => $"{status.Time,7:F1} s  " + (status.Current is { } recent
        ? string.Join(
            "; ",
            [
                Speed(status.SpeedRpm),
                .. Amplitudes(recent).Select(fact => $"{fact.Label}: {fact.Text}"),
                $"Verdict: {SettingKeys.Word(recent.Verdict)}",
            ])
        : Speed(status.SpeedRpm));

    public static IEnumerable<(string Label, string Text)> Facts(BenchStatus status) =>
    [
        ("Run", status.Run is { } run
            ? $"{run.Id}: {status.Time:F0} s, {run.Revolutions} revolutions"
            : status.Recording.Problem ?? "not recording"),
        .. status.Current is { } recent ? Results(recent, status.SpeedRpm) : [("Speed", Speed(status.SpeedRpm))],
        .. status.Alarms.Select(alarm => ("Alarm", $"{alarm.Name}: {alarm.Value:F1} {alarm.Unit}, limit {alarm.Limit:G6}")),
        .. status.Devices.Select(device => device.Problem)
            .Concat([status.Recording.Warning, status.AnalysisProblem, status.LostSamples > 0
                ? $"{status.LostSamples} samples were lost."
                : null])
            .OfType<string>()
            .Select(problem => ("Problem", problem)),
    ];

    public static IEnumerable<(string Label, string Text)> Results(AnalysisSummary summary, double? speedRpm) =>
    [
        ("Speed", Speed(speedRpm)),
        .. Amplitudes(summary),
        ("Verdict", $"{SettingKeys.Word(summary.Verdict)}. {summary.Reason}"),
        .. summary.Causes.Take(1).Select(cause => ("Likely cause", cause.Text)),
    ];

    private static string Speed(double? rpm) => rpm switch { null => "no data", 0 => "standstill", _ => $"{rpm:F1} rpm" };

    private static IEnumerable<(string Label, string Text)> Amplitudes(AnalysisSummary summary)
    {
        if (summary.Orders.FirstOrDefault(order => order.Order == 2) is { } second)
        {
            yield return ("Order 2", $"{second.MeasuredRad * 1e3:F3} mrad measured, {second.TheoryRad * 1e3:F3} theory");
        }

        if (summary.Typical is { Measured: var measured, Theory: var theory })
        {
            static double Swing(ShaftPeaks peaks) => (peaks.OmegaMax - peaks.OmegaMin) / 2;
            yield return ("ω amplitude", $"{Swing(measured):F3} rad/s measured, {Swing(theory):F3} theory");
            yield return ("Peak ε", $"{measured.EpsilonPeak:F1} rad/s² measured, {theory.EpsilonPeak:F1} theory");
        }

        if (summary.EquivalentAngleDeg is { } angle)
        {
            yield return ("Equivalent angle", $"{Wording.Angle(angle)} ({Wording.BesideAngle(angle)})");
        }
    }
}
