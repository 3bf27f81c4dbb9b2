using Cardan.Core.Sampling;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Acquisition;

/// <summary>One consumer's side of every device's ring: it gathers rows into blocks, in about the order of their arrival.</summary>
/// <param name="deliver">Takes a source, counted over all of the segment's devices, and its next rows.</param>
internal sealed class RingDrain(Func<DeviceFeed, RowRing> ring, Action<int, SampleBlock> deliver)
{
    private const long SliceNs = (long)(RawBlock.MaxSeconds * 1e9);

    private IReadOnlyList<DeviceFeed> _feeds = [];
    private Lane[] _lanes = [];
    private long[] _limits = [];
    private long _dropped;

    /// <summary>Rows that a full ring kept from this consumer. Any thread may read it.</summary>
    public long Dropped => Volatile.Read(ref _dropped);

    /// <summary>Delivers the segment's rows that have been published.</summary>
    /// <returns>Whether those were its last.</returns>
    public bool Drain(Segment segment)
    {
        if (segment.Feeds != _feeds)
        {
            Follow(segment.Feeds);
        }

        var final = segment.ReadLimits(_limits);
        while (EarliestArrival() is { } earliest)
        {
            for (var n = 0; n < _lanes.Length; n++)
            {
                Drain(_lanes[n], _limits[n], earliest + SliceNs, segment.Origin);
            }
        }

        for (var n = 0; n < _lanes.Length; n++)
        {
            if (_limits[n] > _lanes[n].NextRow)
            {
                SkipTo(_lanes[n], _limits[n]);
            }
        }

        return final;
    }

    // A device that stays keeps its lane, and with it its place in the ring.
    private void Follow(IReadOnlyList<DeviceFeed> feeds)
    {
        _lanes = [.. feeds.Select(feed => Array.Find(_lanes, lane => lane.Ring == ring(feed)) ?? new(ring(feed), feed.Device.Sources))];
        _limits = new long[feeds.Count];
        _feeds = feeds;
        for (var n = 0; n < _lanes.Length; n++)
        {
            _lanes[n].FirstSource = feeds.Take(n).Sum(earlier => earlier.Device.Sources.Count);
        }
    }

    private long? EarliestArrival()
    {
        long? earliest = null;
        for (var n = 0; n < _lanes.Length; n++)
        {
            if (_lanes[n].Ring.TryPeek(_limits[n], out _, out var arrival) && !(earliest <= arrival))
            {
                earliest = arrival;
            }
        }

        return earliest;
    }

    private void Drain(Lane lane, long limit, long until, long origin)
    {
        while (lane.Ring.TryPeek(limit, out var header, out var arrival) && arrival <= until)
        {
            if (header.Number != lane.NextRow || header.Outages != lane.Outages)
            {
                SkipTo(lane, header.Number);
                lane.Outages = header.Outages;
            }

            var block = lane.Blocks[header.Source];
            lane.Ring.MoveTo(block, lane.Polled[header.Source] ? origin : 0, origin);
            lane.NextRow++;
            if (block.IsFull)
            {
                Deliver(lane);
            }
        }

        Deliver(lane);
    }

    private void SkipTo(Lane lane, long row)
    {
        Deliver(lane);
        Volatile.Write(ref _dropped, _dropped + row - lane.NextRow);
        lane.NextRow = row;
        foreach (var block in lane.Blocks)
        {
            block.FollowsGap = true;
        }
    }

    private void Deliver(Lane lane)
    {
        lane.Ring.Release();
        for (var source = 0; source < lane.Blocks.Length; source++)
        {
            if (lane.Blocks[source] is { Count: > 0 } block)
            {
                deliver(lane.FirstSource + source, block);
                block.Clear();
            }
        }
    }

    private sealed class Lane(RowRing ring, IReadOnlyList<Source> sources)
    {
        public RowRing Ring => ring;

        public int FirstSource { get; set; }

        public SampleBlock[] Blocks { get; } = [.. sources.Select(source => new SampleBlock(source.Channels.Count, RawBlock.MaxRows))];

        /// <summary>Such a source's ticks are on the host's clock, so they move to the segment's time as arrivals do.</summary>
        public bool[] Polled { get; } = [.. sources.Select(source => source.Clock == ClockKind.Polled)];

        public long NextRow { get; set; }

        public byte Outages { get; set; }
    }
}
