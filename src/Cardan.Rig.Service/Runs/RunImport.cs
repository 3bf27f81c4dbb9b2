using Cardan.Core.Sampling;

namespace Cardan.Rig.Service.Runs;

/// <summary>Writes a log's rows, and then their results, to a new run.</summary>
internal static class RunImport
{
    private const long BytesPerCommit = 4_000_000;

    public static void Write(
        RunWriter writer,
        IReadOnlyList<Source> sources,
        IEnumerable<(int Source, SampleBlock Block)> blocks,
        Func<IEnumerable<string>>? warnings,
        CancellationToken cancel)
    {
        LogTimeline[] timelines = [];
        foreach (var (source, block) in blocks.Where(each => each.Block.Count > 0))
        {
            cancel.ThrowIfCancellationRequested();
            if (timelines is [])
            {
                timelines = [.. sources.Select(each => new LogTimeline(each, block.Ticks[0]))];
            }

            timelines[source].Add(block, slice => writer.Add(source, slice));
            if (writer.Samples.PendingBytes >= BytesPerCommit)
            {
                writer.Commit();
            }
        }

        writer.Warn(warnings?.Invoke() ?? []);
        writer.End(RunState.Complete, null);
        writer.Commit(timelines.Select(timeline => timeline.Elapsed).DefaultIfEmpty().Max() * 1e-9);
        RunRecovery.Derive(writer, cancel);
    }
}
