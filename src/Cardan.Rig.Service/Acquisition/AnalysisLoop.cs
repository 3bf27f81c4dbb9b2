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
    private readonly BenchLog _log;
    private readonly Action _segmentDone;
    private Segment? _segment;
    private LiveAnalysis? _analysis;
    private long _dropped;

    public AnalysisLoop(IReadOnlyList<DeviceFeed> feeds, IReadOnlyList<Source> sources, Doorbell bell, BenchLog log, Action segmentDone) =>
        (_drain, _sources, _bell, _log, _segmentDone) = (new(feeds, feed => feed.ToAnalysis, Analyse), sources, bell, log, segmentDone);

    public MotionHistory History { get; } = new();

    public LatencyHistogram Latency { get; } = new();

    public void Run(Segment first)
    {
        for (_segment = first; _segment is not null; _segment = _segment.Next)
        {
            _analysis = new(_segment, _sources, History, _log);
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
