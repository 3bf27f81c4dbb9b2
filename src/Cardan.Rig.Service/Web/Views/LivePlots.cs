using Cardan.Core.Comparison;
using Cardan.Rig.Service.Acquisition;
using Cardan.Rig.Service.Pages;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Web.Views;

/// <summary>The plots of the latest revolutions.</summary>
internal static class LivePlots
{
    private const double TrendSeconds = 30;
    private const double LongestSeconds = 60;

    public static Dictionary<string, Plot> Of(LiveBench bench, BenchStatus status, int revolutions)
    {
        var turns = bench.Revolutions();
        var seconds = Math.Min(LongestSeconds, revolutions * (turns is [.., var last] ? last.Duration : 0.25));
        var rows = bench.Motion(1.5 * seconds);
        var to = rows.Count == 0 ? seconds : LastZeroCrossing(rows, seconds / revolutions);
        var motion = new MotionPlots(to - seconds, to, origin: to - seconds);
        for (var (start, end) = (0, 1); end <= rows.Count; end++)
        {
            if (end == rows.Count || rows.FollowsGap(end))
            {
                var stretch = start..end;
                motion.Add(column => rows[column][stretch], followsGap: true);
                start = end;
            }
        }

        var now = turns is [.., var newest] ? newest.Time + newest.Duration : 0;
        var trend = new RevolutionPlots(Math.Max(now - TrendSeconds, turns is [var oldest, ..] ? oldest.Time : -1), now, origin: now);
        foreach (var turn in turns)
        {
            trend.Add(turn);
        }

        var plots = motion.ToPlots();
        plots["torque"] = trend.ToPlots(bench.Configuration.Alarms.ToLimits())["torque"];
        plots["orders"] = OrderPlots.Spectrum(status.Recent?.Orders ?? []);
        if (RunUpPlots.Waterfall(status.Summary) is { } waterfall)
        {
            plots["waterfall"] = waterfall;
        }

        return plots;
    }

    // Like an oscilloscope's trigger: the window ends at φ = 0, so that a steady waveform stands still.
    private static double LastZeroCrossing(MotionRows rows, double turnSeconds)
    {
        var times = rows[MotionColumn.Time];
        var angles = rows[MotionColumn.InputAngle];
        for (var row = rows.Count - 1; row > 0 && times[^1] - times[row] < 1.5 * turnSeconds; row--)
        {
            if (Math.Abs(angles[row] - angles[row - 1]) > Math.PI)
            {
                return times[row];
            }
        }

        return times[^1];
    }
}
