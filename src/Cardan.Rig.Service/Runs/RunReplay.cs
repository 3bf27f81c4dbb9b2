using Cardan.Core.Comparison;

namespace Cardan.Rig.Service.Runs;

internal static class RunReplay
{
    /// <summary>Feeds a run's raw samples to a new analysis, as they were fed to the live one, and completes it.</summary>
    /// <param name="setup">Null analyses the run by its own set-up, or its correction.</param>
    /// <param name="range">Only the blocks that overlap it are read, so leave a margin for the filter.</param>
    public static BenchAnalysis Replay(
        this RunReader run,
        BenchSetup? setup = null,
        IAnalysisSink? sink = null,
        TimeRange? range = null,
        CancellationToken cancel = default) =>
        run.Replay(setup, sink, range, _ => cancel.ThrowIfCancellationRequested());

    /// <param name="reached">Takes the time of each block.</param>
    public static BenchAnalysis Replay(this RunReader run, BenchSetup? setup, IAnalysisSink? sink, TimeRange? range, Action<double> reached)
    {
        var analysis = new BenchAnalysis(setup ?? run.Configuration.ToSetup(), run.Sources, sink);
        run.Feed(analysis, range, reached);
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
        foreach (var (source, block) in run.Blocks(range))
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

    public static string Describe(Exception fault) => $"The analysis failed ({fault.GetType().Name}: {fault.Message.TrimEnd('.')}).";

    /// <summary>Marks the summary of an analysis that began again at this time.</summary>
    public static AnalysisSummary FromRestart(AnalysisSummary summary, double time) => summary.With(
        new AnalysisFinding("log", $"The analysis started again after a fault, so these figures are only from {time:F0} s on."));
}
