using Cardan.Core.Comparison;

namespace Cardan.Rig.Service.Runs;

internal static class RunReplay
{
    /// <summary>Feeds a run's raw samples to a new analysis, as they were fed to the live one, and completes it.</summary>
    /// <param name="setup">Null analyses the run as it was recorded.</param>
    /// <param name="range">Only the blocks that overlap it are read, so leave a margin for the filter.</param>
    /// <param name="progress">From 0 to 1.</param>
    public static BenchAnalysis Replay(
        this RunReader run,
        BenchSetup? setup = null,
        IAnalysisSink? sink = null,
        TimeRange? range = null,
        IProgress<double>? progress = null,
        CancellationToken cancel = default)
    {
        var analysis = new BenchAnalysis(setup ?? run.Configuration.ToSetup(), run.Sources, sink);
        var (from, to) = (Math.Max(0, range?.From ?? 0), Math.Min(run.Info.Duration, range?.To ?? double.MaxValue));
        foreach (var (source, block) in run.Blocks(range))
        {
            cancel.ThrowIfCancellationRequested();
            progress?.Report(to > from ? Math.Clamp((block.Arrivals[0] * 1e-9 - from) / (to - from), 0, 1) : 0);
            analysis.Add(source, block);
        }

        analysis.Complete();
        progress?.Report(1);
        return analysis;
    }
}
