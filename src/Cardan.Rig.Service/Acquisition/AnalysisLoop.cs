using Cardan.Core.Sampling;
using Cardan.Rig.Drivers;

namespace Cardan.Rig.Service.Acquisition;

/// <summary>The analysis thread. It sleeps until a reader rings, and never touches the disk.</summary>
internal sealed class AnalysisLoop
{
    private const int IdleMs = 250;

    private readonly RingDrain _drain;
    private readonly IReadOnlyList<Source> _sources;
    private readonly Doorbell _bell;
    private readonly PipelineOptions _options;
    private readonly BenchLog _log;
    private readonly Action _segmentDone;
    private Segment? _segment;
    private LiveAnalysis? _analysis;
    private long _dropped;

    public AnalysisLoop(
        IReadOnlyList<DeviceFeed> feeds,
        IReadOnlyList<Source> sources,
        Doorbell bell,
        PipelineOptions options,
        BenchLog log,
        Action segmentDone)
    {
        _drain = new(feeds, feed => feed.ToAnalysis, Analyse);
        (_sources, _bell, _options, _log, _segmentDone) = (sources, bell, options, log, segmentDone);
    }

    public MotionHistory History { get; } = new();

    public LatencyHistogram Latency { get; } = new();

    public void BeginWith(Segment first) => _segment = first;

    public void Run()
    {
        for (; _segment is not null; _segment = _segment.Next)
        {
            _analysis = new(_segment, _sources, History, _options, _log);
            while (!_drain.Drain(_segment))
            {
                _analysis.Publish(HostClock.Now);
                _bell.Wait(IdleMs);
            }

            NoticeDrops();
            _analysis.Complete();
            _segmentDone();
        }
    }

    private void Analyse(int source, SampleBlock block)
    {
        var now = HostClock.Now;
        Latency.Add(block.Arrivals, now - _segment!.Origin);
        NoticeDrops();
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
