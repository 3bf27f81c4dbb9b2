using Cardan.Core.Comparison;
using Cardan.Rig.Service.Analysis;
using Cardan.Rig.Service.Pages;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Reports;

/// <summary>The plots of a stretch of a stored run: waveforms where it is short, and each revolution's figures where it is long.</summary>
/// <param name="Revolution">The start and end of the revolution nearest its middle.</param>
internal sealed record RunStretch(bool BySample, double[]? Revolution, Dictionary<string, Plot> Plots)
{
    private const double LongestWaveformSeconds = 5;
    private const int MarkedEvents = 12;
    private const int MaxMarks = 500;

    public double LongestBySample { get; } = LongestWaveformSeconds;

    public static RunStretch Of(RunReview results, TimeRange range) => Of(results, range, range.To - range.From <= LongestWaveformSeconds);

    public static RunStretch Of(RunReview results, TimeRange range, bool bySample)
    {
        var (turns, middle) = (new RevolutionPlots(range.From, range.To), (range.From + range.To) / 2);
        Revolution? nearest = null;
        void Add(Revolution turn)
        {
            turns.Add(turn);
            double Distance(Revolution each) => Math.Abs(each.Time + each.Duration / 2 - middle);
            nearest = turn.Peaks is not null && (nearest is null || Distance(turn) < Distance(nearest)) ? turn : nearest;
        }

        if (!bySample)
        {
            results.Revolutions(range, Add);
        }

        // The speed may change over a long stretch, so its folds are of a few revolutions from its middle.
        var waveforms = bySample ? Waveforms(results, range, Add) : Waveforms(results, Around(nearest, 4), null);
        var plots = turns.ToPlots(results.Configuration.Alarms.ToLimits());
        plots["speed"] = plots["speed"] with { Marks = Marks(results.Run, range) };
        foreach (var (name, plot) in waveforms.Where(plot => bySample || !plots.ContainsKey(plot.Key)))
        {
            plots[name] = plot;
        }

        return new(bySample, nearest is null ? null : [nearest.Time, nearest.Time + nearest.Duration], plots);
    }

    /// <summary>So many revolutions' time around one. Empty with none.</summary>
    public static TimeRange Around(Revolution? turn, int revolutions) => turn is null
        ? default
        : new(turn.Time - revolutions / 2 * turn.Duration, turn.Time + (revolutions - revolutions / 2) * turn.Duration);

    public static Dictionary<string, Plot> Waveforms(RunReview results, TimeRange range, Action<Revolution>? each)
    {
        var motion = new MotionPlots(range.From, range.To);
        if (range.To > range.From)
        {
            results.Replay(range, new() { Motion = block => motion.Add(column => block[column], block.FollowsGap), Revolution = each });
        }

        return motion.ToPlots();
    }

    private static Mark[] Marks(RunReader run, TimeRange range)
    {
        var (notes, _, total) = run.Events(0, MaxMarks, range, EventKind.Note);
        return [.. notes.Select(
            note => new Mark(note.Time, total > MarkedEvents ? "" : string.Concat(note.Text.EnumerateRunes().Take(24))))];
    }
}
