using Cardan.Core.Comparison;
using Cardan.Core.Sampling;

namespace Cardan.Rig.Service.Runs;

internal static class RunReplay
{
    /// <summary>Feeds a run's raw samples to a new analysis, as they were fed to the live one, and completes it.</summary>
    /// <param name="setup">Null analyses the run by its own set-up, or its correction.</param>
    public static BenchAnalysis Replay(
        this RunReader run, BenchSetup? setup = null, IAnalysisSink? sink = null, CancellationToken cancel = default)
    {
        var analysis = new BenchAnalysis(setup ?? run.Configuration.ToSetup(), run.Sources, sink);
        run.Feed(analysis, null, _ => cancel.ThrowIfCancellationRequested());
        return analysis;
    }

    /// <param name="reached">Takes the time of each block.</param>
    public static void Feed(this RunReader run, BenchAnalysis analysis, TimeRange? range, Action<double> reached)
    {
        foreach (var time in run.FeedByBlock(analysis, range))
        {
            reached(time);
        }
    }

    /// <summary>Gives each block's time before it is fed, so that the caller can pause. It completes the analysis.</summary>
    public static IEnumerable<double> FeedByBlock(this RunReader run, BenchAnalysis analysis, TimeRange? range)
    {
        if (range is null or { From: double.NegativeInfinity } && run.Start is { } start)
        {
            analysis.Resume(start);
        }

        return run.FeedByBlock(analysis, run.Blocks(range));
    }

    public static IEnumerable<double> FeedByBlock(
        this RunReader run, BenchAnalysis analysis, IEnumerable<(int Source, SampleBlock Block)> blocks)
    {
        foreach (var (source, block) in blocks)
        {
            yield return block.Arrivals[0] * 1e-9;
            if (run.Info.Imported)
            {
                // They only serve to find the blocks in the file.
                block.Arrivals.Clear();
            }

            analysis.Add(source, block);
        }

        analysis.Complete();
    }

    /// <summary>
    /// For an analysis that begins some way after a bookmark. The wraps in between were not counted, so unless they are whole turns,
    /// or many thousands of turns apart, the zero is lost.
    /// </summary>
    public static Bookmark AfterGap(Bookmark? bookmark, BenchSetup setup)
    {
        const double TurnsInSafeWrap = 10_000;
        var nowhere = new ShaftMark(0, 0, 0, 0);
        bookmark ??= new(nowhere, nowhere, ZeroLost: false);
        var modulus = bookmark.Input.Modulus;
        return bookmark with { ZeroLost = bookmark.ZeroLost || (modulus > 0 && modulus < TurnsInSafeWrap * setup.Input.CountsPerRev) };
    }

    public static string Describe(Exception fault) => $"The analysis failed ({fault.GetType().Name}: {fault.Message.TrimEnd('.')}).";

    /// <summary>Marks the summary of an analysis that began again at this time.</summary>
    public static AnalysisSummary FromRestart(AnalysisSummary summary, double time) => summary.With(
        new AnalysisFinding("log", $"The analysis started again after a fault, so these figures are only from {time:F0} s on."));
}
