using Cardan.Rig.Service.Pages;
using Cardan.Rig.Service.Runs;
using static Cardan.Rig.Service.Pages.Wording;

namespace Cardan.Rig.Service.Web.Views;

internal sealed record RunRow(RunInfo Run, IReadOnlyList<string> Cells, Finding Verdict);

/// <summary>The newest of the runs that a search found.</summary>
internal sealed record RunListView(IReadOnlyList<RunRow> Rows, int Total)
{
    private const int MostRows = 300;

    public IReadOnlyList<string> Headers { get; } = ["Length", "Revolutions", "Speed, rpm", "Break angles", "Equivalent angle"];

    public static RunListView Of(IReadOnlyList<RunInfo> runs) => new([.. runs.Take(MostRows).Select(Row)], runs.Count);

    private static RunRow Row(RunInfo run) => new(
        run,
        [
            Duration(run.Duration),
            $"{run.Revolutions:N0}",
            Digits(run.MeanSpeedRpm),
            string.Join(", ", run.AnglesDeg.Select(angle => $"{angle}°")),
            Angle(run.EquivalentAngleDeg),
        ],
        Verdict(run.Verdict) is var verdict && run.State == RunState.Complete
            ? verdict
            : verdict with { Text = $"{verdict.Text} ({run.State.ToString().ToLowerInvariant()})" });
}
