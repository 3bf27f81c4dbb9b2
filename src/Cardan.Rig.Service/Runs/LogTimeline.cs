using Cardan.Core.Sampling;

namespace Cardan.Rig.Service.Runs;

/// <summary>
/// Cuts one source of a log into short blocks, and dates each. A log's rows have no arrival times, but a run file is searched by them.
/// So each block gets the time of its first row, counted from the log's start across wraps and restarts of its clock.
/// </summary>
/// <param name="origin">The tick that is time 0.</param>
internal sealed class LogTimeline(Source source, long origin)
{
    private const long MaxBlockNs = (long)(RawBlock.MaxSeconds * 1e9);

    // A longer step back is the clock's restart and not its wrap, as the analysis has it.
    private const long MaxWrapStepNs = 60_000_000_000;

    private readonly SampleBlock _slice = new(source.Channels.Count, RawBlock.MaxRows);
    private long _lastTick = origin;

    /// <summary>The time of the last row, in ns.</summary>
    public long Elapsed { get; private set; }

    public void Add(SampleBlock block, Action<SampleBlock> store)
    {
        var (start, startTime) = (0, 0L);
        for (var row = 0; row < block.Count; row++)
        {
            Advance(block.Ticks, row);
            if (row > start && (Elapsed - startTime >= MaxBlockNs || row - start == RawBlock.MaxRows))
            {
                store(Slice(block, start, row, startTime));
                start = row;
            }

            startTime = row == start ? Elapsed : startTime;
        }

        if (block.Count > 0)
        {
            store(Slice(block, start, block.Count, startTime));
        }
    }

    private SampleBlock Slice(SampleBlock block, int start, int end, long time)
    {
        RawBlock.Copy(block, start, end - start, _slice);
        _slice.Arrivals.Fill(time);
        return _slice;
    }

    private void Advance(ReadOnlySpan<long> ticks, int row)
    {
        var step = StepTo(ticks[row]);
        if (step is >= 0 and < MaxBlockNs || !IsOutlier(ticks, row, step))
        {
            Elapsed += step ?? 0;
            _lastTick = ticks[row];
        }
    }

    // One wrong stamp is told from a hole or a restart by the next row, which goes on from before it. With no next row, that decides.
    private bool IsOutlier(ReadOnlySpan<long> ticks, int row, long? step) =>
        row + 1 == ticks.Length ? row > 0 : StepTo(ticks[row + 1]) is { } next && (step is null || next < step);

    /// <summary>Null where the clock went back.</summary>
    private long? StepTo(long tick)
    {
        var step = tick - _lastTick;
        if (step >= 0)
        {
            return step;
        }

        return step + source.ClockWrapNs is >= 0 and < MaxWrapStepNs and var wrapped ? wrapped : null;
    }
}
