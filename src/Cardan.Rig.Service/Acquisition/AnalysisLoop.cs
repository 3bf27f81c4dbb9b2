using Cardan.Core.Sampling;
using Cardan.Rig.Drivers;

namespace Cardan.Rig.Service.Acquisition;

/// <summary>The analysis thread. It sleeps until a reader rings, and never touches the disk.</summary>
internal sealed class AnalysisLoop
{
    public const string Name = "analysis";

    private const int PublishMs = 250;
    private const long PublishNs = PublishMs * 1_000_000L;

    private readonly RingDrain _drain;
    private readonly Doorbell _bell;
    private readonly PipelineOptions _options;
    private readonly BenchLog _log;
    private readonly Action _segmentDone;
    private Segment? _segment;
    private LiveAnalysis? _analysis;
    private Bookmark? _carried;
    private volatile ChannelWatch[][] _watches = [];
    private long _dropped;
    private long _publishedAt;
    private long _aliveAt = HostClock.Now;

    public AnalysisLoop(Doorbell bell, PipelineOptions options, BenchLog log, Action segmentDone)
    {
        _drain = new(feed => feed.ToAnalysis, Analyse);
        _bell = bell;
        _options = options;
        _log = log;
        _segmentDone = segmentDone;
    }

    public MotionHistory History { get; } = new();

    public LatencyHistogram Latency { get; } = new();

    /// <summary>Real seconds since the thread last got on with its work.</summary>
    public double Silence => (HostClock.Now - Volatile.Read(ref _aliveAt)) * 1e-9;

    public void BeginWith(Segment first)
    {
        _segment = first;
        Volatile.Write(ref _aliveAt, HostClock.Now);
    }

    /// <summary>Each channel that has given a value, up to a quarter second ago.</summary>
    public ChannelReading[] Readings() =>
        [.. _watches.SelectMany(source => source).Select(watch => watch.Read(_options.Clock.Now)).OfType<ChannelReading>()];

    public void Run()
    {
        for (; _segment is not null; _segment = _segment.Next)
        {
            _analysis ??= Begin(_segment);
            while (!Pass(_segment, _analysis))
            {
                _bell.Wait(PublishMs);
            }

            NoticeDrops();
            Latency.Publish();
            _analysis.Complete();
            _carried = _analysis.Bookmark is { } bookmark && _segment.Next?.CountsOnFrom(_segment, bookmark) == true ? bookmark : null;
            _analysis = null;
            _segmentDone();
        }
    }

    private LiveAnalysis Begin(Segment segment)
    {
        ChannelWatch[] WatchesOf(Source source) =>
            Array.Find(_watches, watches => ReferenceEquals(watches[0].Source, source))
            ?? [.. source.Channels.Select((_, column) => new ChannelWatch(source, column))];

        _watches = [.. segment.Sources.Select(WatchesOf)];
        return new(segment, _carried, History, _options, _log);
    }

    /// <returns>Whether the segment has ended.</returns>
    private bool Pass(Segment segment, LiveAnalysis analysis)
    {
        _options.BeforePass?.Invoke(Name);
        if (_drain.Drain(segment))
        {
            return true;
        }

        var now = HostClock.Now;
        Volatile.Write(ref _aliveAt, now);
        if (now - _publishedAt >= PublishNs)
        {
            _publishedAt = now;
            Latency.Publish();
            Array.ForEach(_watches, watches => Array.ForEach(watches, watch => watch.Publish()));
            analysis.Publish(now);
        }

        return false;
    }

    private void Analyse(int source, SampleBlock block)
    {
        var segment = _segment!;
        Latency.Add(block.Arrivals, _options.Clock.Now - segment.Origin);
        foreach (var watch in _watches[source])
        {
            watch.Add(block, segment.Origin, segment.Configuration.Channels);
        }

        NoticeDrops();
        var now = HostClock.Now;
        Volatile.Write(ref _aliveAt, now);
        _analysis!.Add(source, block, now);
    }

    private void NoticeDrops()
    {
        if (_drain.Dropped != _dropped)
        {
            _dropped = _drain.Dropped;
            _analysis!.Break("The live analysis fell behind and skipped samples.");
        }
    }
}
