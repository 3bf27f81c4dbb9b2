using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Pages;

/// <summary>Each run's figures against its date, to show wear. They come from the listing, so no run is opened.</summary>
internal static class TrendPlots
{
    // More bars than this merge into a band that hides the points.
    private const int MaxErrorBars = 200;

    /// <param name="runs">Oldest first, and at least one.</param>
    public static Dictionary<string, Plot> Of(IReadOnlyList<RunInfo> runs)
    {
        var first = runs[0].StartedAt;
        var midnight = first - first.TimeOfDay;
        var inDays = (runs[^1].StartedAt - first).TotalDays > 2;
        var axis = $"{(inDays ? "Days" : "Hours")} since {midnight:yyyy-MM-dd} 00:00";
        var unitSeconds = inDays ? TimeSpan.SecondsPerDay : TimeSpan.SecondsPerHour;
        double[] times = [.. runs.Select(run => Math.Round(((run.StartedAt - midnight).TotalSeconds + run.Duration / 2) / unitSeconds, 6))];
        var margin = Math.Max(0.03 * (times.Max() - times.Min()), 0.002);

        double[] Each(Func<RunInfo, double?> figure) => [.. runs.Select(run => Series.Rounded(figure(run) ?? double.NaN))];
        Series Points(Func<RunInfo, double?> figure, Func<RunInfo, double?>? error = null) =>
            new("Measured", times, Each(figure), SeriesStyle.Points)
            {
                Colour = BenchPlot.Measured,
                Error = error is null || runs.Count > MaxErrorBars ? null : Each(run => error(run) ?? 0),
            };
        Plot Trend(string title, string yTitle, params Series[] series) =>
            new(title, axis, yTitle, series) { XRange = [times.Min() - margin, times.Max() + margin] };

        var torque = runs.Any(run => run.TorqueAmplitudeNm is not null)
            ? Trend("Torque oscillation", "Amplitude, N·m", Points(run => run.TorqueAmplitudeNm))
            : Trend("Peak |ε|, as no inertia is set", BenchPlot.EpsilonAxis, Points(run => run.EpsilonPeak));
        var angle = Points(
            run => run.EquivalentAngleDeg is { Detected: true } seen ? seen.Value : null, run => run.EquivalentAngleDeg?.Uncertainty);
        var theory = new Series("Theory", times, Each(run => run.EquivalentAngleDeg?.Theory), SeriesStyle.Dashed);
        var backlash = Trend(
            runs.Any(run => run.BacklashDeg is not null) ? "Backlash" : "Backlash: none was seen",
            "Free play, °",
            Points(run => run.BacklashDeg?.Value, run => 1.96 * run.BacklashDeg?.StdError));
        return new()
        {
            ["torque"] = torque with { FromZero = true },
            ["angle"] = Trend("Equivalent angle", "Angle, °", angle, theory with { Colour = BenchPlot.Theory }),
            ["backlash"] = backlash with { FromZero = true },
            ["speed"] = Trend("Mean speed", "Speed, rpm", Points(run => run.MeanSpeedRpm)) with { FromZero = true },
        };
    }
}
