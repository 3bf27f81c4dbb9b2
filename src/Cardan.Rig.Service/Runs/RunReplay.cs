using Cardan.Core.Comparison;

namespace Cardan.Rig.Service.Runs;

internal static class RunReplay
{
    /// <summary>Feeds a run's raw samples to a new analysis, as they were fed to the live one, and completes it.</summary>
    /// <param name="setup">Null analyses the run as it was recorded.</param>
    /// <param name="range">Only the blocks that overlap it are read, so leave a margin for the filter.</param>
    public static BenchAnalysis Replay(
        this RunReader run,
        BenchSetup? setup = null,
        IAnalysisSink? sink = null,
        TimeRange? range = null,
        CancellationToken cancel = default)
    {
        var analysis = new BenchAnalysis(setup ?? run.Configuration.ToSetup(), run.Sources, sink);
        run.Feed(analysis, range, _ => cancel.ThrowIfCancellationRequested());
        return analysis;
    }

    /// <param name="reached">Takes the time of each block.</param>
    public static void Feed(this RunReader run, BenchAnalysis analysis, TimeRange? range, Action<double> reached)
    {
        foreach (var (source, block) in run.Blocks(range))
        {
            reached(block.Arrivals[0] * 1e-9);
            analysis.Add(source, block);
        }

        analysis.Complete();
    }
}
