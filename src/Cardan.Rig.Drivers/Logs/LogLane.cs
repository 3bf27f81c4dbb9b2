using Cardan.Core.Sampling;

namespace Cardan.Rig.Drivers.Logs;

/// <summary>One of a log's several sources, read a little ahead so that their rows can be handed on in the order of time.</summary>
internal sealed class LogLane(LogReader reader)
{
    /// <summary>No source runs further ahead of the others than this.</summary>
    private const int StepRows = 128;

    private readonly SampleBlock _next = new(reader.Source.Channels.Count, StepRows);

    public Source Source => reader.Source;

    public bool HasRows { get; private set; } = true;

    /// <summary>When the next rows begin. A clock that wraps or starts again does so for all sources, and begins a new lap.</summary>
    public (int Lap, long Tick) Next { get; private set; } = (0, long.MinValue);

    /// <summary>The latest time that has been read.</summary>
    public (int Lap, long Tick) Reached { get; private set; }

    public bool HasBegun { get; private set; }

    public void ReadAhead()
    {
        HasRows = reader.Read(_next);
        if (HasRows)
        {
            // The middle one of three, so that a wild stamp does not hold the source back.
            Span<long> first = stackalloc long[Math.Min(3, _next.Count)];
            _next.Ticks[..first.Length].CopyTo(first);
            first.Sort();
            var tick = first[first.Length / 2];
            Next = (Next.Lap + (tick < Next.Tick ? 1 : 0), tick);
            Reached = (Next.Lap + (_next.Ticks[^1] < tick ? 1 : 0), _next.Ticks[^1]);
        }
    }

    /// <summary>Puts the next rows into a block that has room for them.</summary>
    public void Take(SampleBlock block)
    {
        block.Count = _next.Count;
        block.FollowsGap = _next.FollowsGap;
        _next.Ticks.CopyTo(block.Ticks);
        block.Arrivals.Clear();
        for (var channel = 0; channel < _next.Channels; channel++)
        {
            _next.Values(channel).CopyTo(block.Values(channel));
        }

        HasBegun = true;
        ReadAhead();
    }
}
