using Cardan.Core.Comparison;
using Cardan.Core.Sampling;
using Cardan.Rig.Drivers;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Acquisition;

/// <summary>The analysis of one segment, on the analysis thread. A fault in it is shown, and it starts afresh a moment later.</summary>
internal sealed class LiveAnalysis : IAnalysisSink
{
    private const long Second = 1_000_000_000;
    private const long PublishNs = Second / 4;
    private const long SilenceNs = 2 * Second;
    private const int RecentRevolutions = 1024;

    // Ten minutes of results that the recorder has not taken.
    private const int MaxQueuedResults = 2400;

    private readonly Segment _segment;
    private readonly IReadOnlyList<Source> _sources;
    private readonly MotionHistory _history;
    private readonly BenchLog _log;
    private readonly ResultCollector _collector;
    private readonly Queue<Revolution> _revolutions = new();
    private readonly IAnalysisSink _sink;
    private readonly int _inputSource;
    private readonly int _outputSource;
    private readonly long[] _heardAt;
    private BenchAnalysis? _analysis;
    private long _restartAt;
    private long _publishedAt;
    private long _summarizedAt;
    private bool _fresh;

    public LiveAnalysis(Segment segment, IReadOnlyList<Source> sources, MotionHistory history, PipelineOptions options, BenchLog log)
    {
        (_segment, _sources, _history, _log, _collector) = (segment, sources, history, log, new(segment.Configuration.Influx));
        int SourceOf(Quantity shaft) =>
            sources.Index().First(source => source.Item.Channels.Any(channel => channel.Quantity == shaft)).Index;
        (_inputSource, _outputSource, _heardAt) = (SourceOf(Quantity.Input), SourceOf(Quantity.Output), new long[sources.Count]);
        _sink = options.Intercept(this);
        segment.Results = new() { FirstMotionRow = history.Written };
    }

    public bool WantsMotion => true;

    private bool Storing => _segment.Run is { ResultsBroken: false };

    public void Add(int source, SampleBlock block, long now)
    {
        (_fresh, _heardAt[source]) = (true, now);
        try
        {
            if (_analysis is null && now >= _restartAt)
            {
                _segment.Results = _segment.Results with { FirstMotionRow = _history.Written };
                _analysis = new(_segment.Configuration.ToSetup(), _sources, _sink);
            }

            _analysis?.Add(source, block);
        }
        catch (Exception error)
        {
            Fail(error);
        }
    }

    /// <summary>Hands the latest results to the live view and the recorder, when it is time to.</summary>
    public void Publish(long now)
    {
        if (now - _publishedAt >= PublishNs)
        {
            _publishedAt = now;
            Publish(now, final: false);
        }
    }

    public void Complete()
    {
        Publish(HostClock.Now, final: true);
        _segment.Run?.Analysed = true;
    }

    /// <summary>From here on, the live results are not those of the recorded samples.</summary>
    public void Break(string why)
    {
        if (_segment.Results.Problem is null)
        {
            _segment.Run?.ResultsBroken = true;
            var problem = _segment.Run is null
                ? why
                : $"{why} Recording goes on, and the run's results will be derived from its samples when it ends.";
            _segment.Results = _segment.Results with { Problem = problem };
            _log.Announce(_segment, EventKind.Analysis, problem);
        }
    }

    public void OnMotion(MotionBlock motion)
    {
        _history.Add(motion);
        if (Storing && _collector.WantsMotion)
        {
            _collector.OnMotion(motion);
        }
    }

    public void OnRevolution(Revolution revolution)
    {
        if (_revolutions.Count == RecentRevolutions)
        {
            _revolutions.Dequeue();
        }

        _revolutions.Enqueue(revolution);
        if (Storing)
        {
            _collector.OnRevolution(revolution);
        }
    }

    public void OnEvent(BenchEvent benchEvent)
    {
        _segment.Show(benchEvent);
        _log.Write(benchEvent);
        if (Storing)
        {
            _collector.OnEvent(benchEvent);
        }
    }

    private void Publish(long now, bool final)
    {
        if (_analysis is null)
        {
            return;
        }

        try
        {
            if (final)
            {
                _analysis.Complete();
            }

            var summary = final || (_fresh && now - _summarizedAt >= Second) ? _analysis.Summarize() : null;
            var results = !_fresh && !final ? _segment.Results : _segment.Results with
            {
                SpeedRpm = _analysis.CurrentSpeedRpm,
                Recent = _analysis.SummarizeRecent(),
                Summary = summary ?? _segment.Results.Summary,
                Alarms = [.. _analysis.Alarms],
                Revolutions = [.. _revolutions],
            };

            // What was last known of a silent shaft must not pass for the present.
            var (input, output) = (now - _heardAt[_inputSource] < SilenceNs, now - _heardAt[_outputSource] < SilenceNs);
            _segment.Results = results with
            {
                SpeedRpm = input ? results.SpeedRpm : null,
                Recent = input && output ? results.Recent : null,
            };

            // New rows stay unreported until a summary has covered them.
            (_summarizedAt, _fresh) = summary is null ? (_summarizedAt, _fresh) : (now, false);
            Store(summary);
        }
        catch (Exception error)
        {
            Fail(error);
        }
    }

    private void Store(AnalysisSummary? summary)
    {
        if (_segment.Run is { ResultsBroken: false } run && (summary is not null || _collector.Points > 0))
        {
            run.Results.Enqueue(_collector.Take(summary));
            if (run.Results.Count > MaxQueuedResults)
            {
                Break("The disk is too slow to take the results.");
            }
        }
    }

    private void Fail(Exception error)
    {
        Break($"The analysis failed ({error.GetType().Name}: {error.Message.TrimEnd('.')}).");
        (_analysis, _restartAt) = (null, HostClock.Now + Second);
        _revolutions.Clear();
        _segment.Results = new() { Problem = _segment.Results.Problem };
    }
}
