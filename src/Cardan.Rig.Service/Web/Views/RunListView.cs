using Cardan.Rig.Service.Pages;
using Cardan.Rig.Service.Runs;
using static Cardan.Rig.Service.Pages.Wording;

namespace Cardan.Rig.Service.Web.Views;

internal sealed record RunRow(RunInfo Run, IReadOnlyList<string> Cells, Finding Verdict);

/// <summary>The newest of the runs that a search found.</summary>
internal sealed record RunListView(IReadOnlyList<RunRow> Rows, int Total)
{
    private const int MostRows = 300;

    public IReadOnlyList<string> Headers { get; } =
        ["Length", "Speed, rpm", "Break angles", "Equivalent angle", "Peak ε, rad/s²", "Torque ±, N·m"];

    public static RunListView Of(IReadOnlyList<RunInfo> runs) => new([.. runs.Take(MostRows).Select(Row)], runs.Count);

    private static RunRow Row(RunInfo run) => new(
        run,
        [
            Duration(run.Duration),
            Digits(run.MeanSpeedRpm),
            string.Join(", ", run.AnglesDeg.Select(angle => $"{angle}°")),
            Angle(run.EquivalentAngleDeg),
            Digits(run.EpsilonPeak, 3),
            Digits(run.TorqueAmplitudeNm, 3),
        ],
        VerdictOf(run));

    private static Finding VerdictOf(RunInfo run)
    {
        var verdict = Verdict(run.Verdict);
        string?[] remarks =
            [run.State == RunState.Complete ? null : run.State.ToString().ToLowerInvariant(), run.CorrectedAt is null ? null : "corrected"];
        return remarks.OfType<string>().Any()
            ? verdict with { Text = $"{verdict.Text} ({string.Join(", ", remarks.OfType<string>())})" }
            : verdict;
    }
}
