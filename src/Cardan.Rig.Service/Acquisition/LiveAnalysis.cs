using Cardan.Core.Comparison;
using Cardan.Core.Sampling;
using Cardan.Rig.Drivers;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Acquisition;

/// <summary>The analysis of one segment, on the analysis thread. A fault in it is shown, and it starts again a moment later.</summary>
internal sealed class LiveAnalysis : IAnalysisSink
{
    private const long Second = 1_000_000_000;
    private const long SilenceNs = 2 * Second;
    private const int RecentRevolutions = 1024;

    // One that keeps failing waits twice as long each time, up to this.
    private const long MaxRestartDelayNs = 64 * Second;

    // A fault stays on show for this long, also where the analysis is back sooner.
    private const long ShownNs = 5 * Second;

    // Ten minutes of results that the recorder has not taken.
    private const int MaxQueuedResults = 2400;

    private readonly Segment _segment;
    private readonly MotionHistory _history;
    private readonly BenchLog _log;
    private readonly ResultCollector _collector;
    private readonly Queue<Revolution> _revolutions = new();
    private readonly IAnalysisSink _sink;
    private readonly int _inputSource;
    private readonly int _outputSource;
    private readonly long[] _heardAt;
    private BenchAnalysis? _analysis;
    private Bookmark? _bookmark;
    private long _restartAt;
    private long _restartDelay = Second;
    private long _problemAt;
    private double? _restartedAt;
    private bool _resultsMissing;
    private long _summarizedAt;
    private bool _fresh;

    /// <param name="start">Where the segment before left the count, if this one goes on from it.</param>
    public LiveAnalysis(Segment segment, Bookmark? start, MotionHistory history, PipelineOptions options, BenchLog log)
    {
        _segment = segment;
        _bookmark = start;
        _history = history;
        _log = log;
        _collector = new(segment.Configuration.Influx);
        var sources = segment.Sources;
        int SourceOf(Quantity shaft) =>
            sources.Index().First(source => source.Item.Channels.Any(channel => channel.Quantity == shaft)).Index;
        _inputSource = SourceOf(Quantity.Input);
        _outputSource = SourceOf(Quantity.Output);
        _heardAt = new long[sources.Count];
        _sink = options.Intercept(this);
        segment.Results = new() { FirstMotionRow = history.Written };
        if (start is not null && segment.Run is { } run)
        {
            // A run that takes over begins a few seconds before its analysis does.
            var stored = run.TakesOver ? RunReplay.AfterGap(start, segment.Configuration.ToSetup()) : start;
            run.Results.Enqueue(RunResults.Of() with { Start = stored });
        }
    }

    public bool WantsMotion => true;

    /// <summary>Where the count stands, for the next segment.</summary>
    public Bookmark? Bookmark => _analysis?.Bookmark ?? _bookmark;

    private bool Storing => _segment.Run is { Closed.Task.IsCompleted: false };

    public void Add(int source, SampleBlock block, long now)
    {
        (_fresh, _heardAt[source]) = (true, now);
        try
        {
            if (_analysis is null && now >= _restartAt)
            {
                _segment.Results = _segment.Results with { FirstMotionRow = _history.Written };
                _analysis = new(_segment.Configuration.ToSetup(), _segment.Sources, _sink);
                if (_bookmark is not null)
                {
                    _analysis.Resume(_bookmark);
                }

                _restartedAt = _restartAt > 0 ? block.Arrivals[0] * 1e-9 : null;
            }

            _analysis?.Add(source, block);
        }
        catch (Exception error)
        {
            Fail(error);
        }
    }

    /// <summary>Hands the latest results to the live view and the recorder.</summary>
    public void Publish(long now)
    {
        if (_analysis is not null && _segment.Results.Problem is not null && now - _problemAt > ShownNs)
        {
            _segment.Results = _segment.Results with { Problem = null };
        }

        Publish(now, final: false);
    }

    public void Complete()
    {
        Publish(HostClock.Now, final: true);
        _segment.Run?.Analysed = true;
    }

    /// <summary>The live results have a hole here.</summary>
    public void Break(string why)
    {
        _resultsMissing = true;
        _problemAt = HostClock.Now;
        _segment.Run?.ResultsIncomplete = true;
        if (_segment.Results.Problem is null)
        {
            var problem = _segment.Run is null
                ? why
                : $"{why} Recording goes on, and the missing results will be derived from the samples when the run ends.";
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
        _log.Write(_segment, benchEvent);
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

            var summary = final || (_fresh && now - _summarizedAt >= Second) ? Summarize(_analysis) : null;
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

    private AnalysisSummary Summarize(BenchAnalysis analysis) =>
        _restartedAt is { } time ? RunReplay.FromRestart(analysis.Summarize(), time) : analysis.Summarize();

    private void Store(AnalysisSummary? summary)
    {
        if (!Storing || (summary is null && _collector.Points == 0))
        {
            return;
        }

        var results = _collector.Take(summary) with { FollowGap = _resultsMissing, Bookmark = _analysis?.Bookmark };
        if (_segment.Run!.Results.Count > MaxQueuedResults)
        {
            Break("The disk is too slow to take the results.");
            return;
        }

        _segment.Run.Results.Enqueue(results);
        _resultsMissing = false;
    }

    private void Fail(Exception error)
    {
        Store(null);
        Break(RunReplay.Describe(error));
        var now = HostClock.Now;
        var failedAgain = _restartAt > 0 && now - _restartAt < MaxRestartDelayNs;
        _restartDelay = failedAgain ? Math.Min(2 * _restartDelay, MaxRestartDelayNs) : Second;
        _restartAt = now + _restartDelay;
        _bookmark = RunReplay.AfterGap(Bookmark, _segment.Configuration.ToSetup());
        _analysis = null;
        _revolutions.Clear();
        _segment.Results = new() { Problem = _segment.Results.Problem };
    }
}
