using System.Collections.Concurrent;
using Cardan.Core.Sampling;
using Cardan.Rig.Drivers.Logs;

namespace Cardan.Rig.Service.Analysis;

/// <summary>Parses a log on a second thread, beside whatever takes its rows.</summary>
internal static class LogBlocks
{
    // Small enough to stay in the cache through all the stages.
    private const int BlockRows = 4096;
    private const int BlocksAhead = 32;

    /// <summary>Each block is valid until the next one is asked for.</summary>
    /// <param name="progress">Takes the fraction done.</param>
    public static IEnumerable<(int Source, SampleBlock Block)> Of(SavedLog log, Action<double> progress)
    {
        using BlockingCollection<SampleBlock> empty = [.. Enumerable.Range(0, BlocksAhead).Select(_ => log.NewBlock(BlockRows))];
        using BlockingCollection<(int Source, SampleBlock Block, double Progress)> full = [];
        var reading = Task.Factory.StartNew(
            () => Read(log, empty, full), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            foreach (var (source, block, done) in full.GetConsumingEnumerable())
            {
                yield return (source, block);
                empty.Add(block);
                progress(done);
            }
        }
        finally
        {
            empty.CompleteAdding();
            reading.GetAwaiter().GetResult();
        }
    }

    private static void Read(SavedLog log, BlockingCollection<SampleBlock> empty, BlockingCollection<(int, SampleBlock, double)> full)
    {
        try
        {
            while (empty.TryTake(out var block, Timeout.Infinite) && log.Read(block, out var source))
            {
                full.Add((source, block, log.Progress));
            }
        }
        finally
        {
            full.CompleteAdding();
        }
    }
}
