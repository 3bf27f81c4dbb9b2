using Cardan.Core.Comparison;
using Cardan.Core.Sampling;
using Cardan.Rig.Drivers;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Acquisition;

/// <summary>What the recorder tells the bench, on the recorder's thread.</summary>
/// <param name="Committed">A run has new results or events, or has ended.</param>
/// <param name="CannotGoOn">The segment's run must end, for this reason.</param>
/// <param name="NeedsResults">The run at this path ended with results missing.</param>
internal sealed record RecorderCalls(Action<string> Committed, Action<Segment, string> CannotGoOn, Action<string> NeedsResults);

/// <summary>The recorder thread: four times a second it commits what the rings and the analysis have for the run.</summary>
internal sealed class Recorder
{
    private const long Millisecond = 1_000_000;
    private const long CommitNs = 250 * Millisecond;

    // With nothing to store, only the run's length changes.
    private const double IdleCommitSeconds = 5;

    // How long an ended run waits for its last results before they are left to be derived from its samples.
    private const double AnalysisGraceSeconds = 10;

    private readonly RingDrain _drain;
    private readonly Doorbell _bell;
    private readonly PipelineOptions _options;
    private readonly BenchLog _log;
    private readonly RecorderCalls _calls;
    private readonly ClockWatch _clock = new();
    private readonly List<Segment> _ended = [];
    private Segment? _segment;
    private volatile DiskSpace _disk = new(null, null, null);
    private long _dropped;
    private bool _warnedOfDisk;

    public Recorder(IReadOnlyList<DeviceFeed> feeds, Doorbell bell, PipelineOptions options, BenchLog log, RecorderCalls calls) =>
        (_drain, _bell, _options, _log, _calls) = (new(feeds, feed => feed.ToRecorder, Add), bell, options, log, calls);

    public DiskSpace Disk => _disk;

    public long LostSamples => _drain.Dropped;

    public void BeginWith(Segment first) => _segment = first;

    public void Run()
    {
        while (_segment is not null || _ended.Count > 0)
        {
            var due = HostClock.Now + CommitNs;
            while (_segment is not null && Record(_segment))
            {
                _ended.Add(_segment);
                (_segment, _warnedOfDisk) = (_segment.Next, false);
            }

            _ended.RemoveAll(TryClose);
            _bell.Wait((int)Math.Max(0, (due - HostClock.Now) / Millisecond));
        }
    }

    private static bool IsOpen(ActiveRun run) => !run.Closed.Task.IsCompleted;

    private void Add(int source, SampleBlock block)
    {
        if (_segment!.Run is { } run && IsOpen(run))
        {
            run.Writer.Add(source, block);
        }
    }

    /// <returns>Whether the segment has ended, and all its rows are stored.</returns>
    private bool Record(Segment segment)
    {
        var ended = _drain.Drain(segment);
        if (_drain.Dropped - _dropped is > 0 and var lost)
        {
            _dropped += lost;
            _log.Announce(segment, EventKind.Gap, $"{lost} samples were lost, because the disk did not keep up.");
        }

        _disk = DiskSpace.Of(segment.Configuration.Storage, _options);
        var clockStep = _clock.Step();
        if (segment.Run is { } run && IsOpen(run))
        {
            if (clockStep is not null)
            {
                _log.Announce(segment, EventKind.Clock, clockStep);
            }

            if (_disk.Warning is { } warning && !_warnedOfDisk)
            {
                _warnedOfDisk = true;
                _log.Announce(segment, EventKind.Disk, warning);
            }

            Commit(segment, run, ended ? segment.Duration : segment.Now, closing: false);
            if (_disk.Full is { } full && !ended)
            {
                _calls.CannotGoOn(segment, full);
            }
        }

        return ended;
    }

    private bool TryClose(Segment segment)
    {
        if (segment.Run is not { } run || !IsOpen(run))
        {
            return true;
        }

        if (!run.Analysed)
        {
            if (segment.Now - segment.Duration < AnalysisGraceSeconds)
            {
                return false;
            }

            run.ResultsBroken = true;
        }

        Commit(segment, run, segment.Duration, closing: true);
        return true;
    }

    private void Commit(Segment segment, ActiveRun run, double duration, bool closing)
    {
        var writer = run.Writer;
        try
        {
            var (points, summary) = TakeResults(segment, run);
            var problem = run.Info.Problem;
            var state = !closing ? RunState.Recording : problem is null ? RunState.Complete : RunState.Interrupted;
            if (closing)
            {
                writer.End(state, problem);
                if (!run.ResultsBroken)
                {
                    writer.CompleteResults();
                }
            }

            if (writer.HasPending || duration - run.Info.Duration >= IdleCommitSeconds)
            {
                writer.Commit(duration);
                var size = writer.SizeBytes;
                run.Update(info => info.With(summary) with
                {
                    State = state,
                    Duration = duration,
                    Samples = writer.Samples,
                    Revolutions = writer.Revolutions,
                    SizeBytes = size,
                });
            }

            if (closing)
            {
                writer.Dispose();
                if (run.ResultsBroken)
                {
                    _calls.NeedsResults(writer.FilePath);
                }
            }

            if (closing || points > 0)
            {
                _calls.Committed(run.Info.Id);
            }
        }
        catch (Exception error)
        {
            // Whatever it was, the file is as the last commit left it, and the live view must go on.
            closing = run.ResultsBroken = true;
            run.Update(info => info with { State = RunState.Interrupted, Problem = error.Message });
            writer.Dispose();
            _log.Write(LogLevel.Error, $"Run {run.Info.Id} cannot be written. {error.Message}");
            _calls.CannotGoOn(segment, error.Message);
        }

        if (closing)
        {
            run.Closed.SetResult();
        }
    }

    private (int Points, AnalysisSummary? Summary) TakeResults(Segment segment, ActiveRun run)
    {
        var (points, summary) = (0, default(AnalysisSummary));
        while (run.Results.TryDequeue(out var results))
        {
            try
            {
                if (!run.ResultsBroken)
                {
                    run.Writer.Add(results);
                    (points, summary) = (points + results.Points, results.Summary ?? summary);
                }
            }
            catch (ArgumentException)
            {
                run.ResultsBroken = true;
                _log.Announce(
                    segment,
                    EventKind.Analysis,
                    "The analysis gave a result that is not a number. Only raw samples are recorded from here on.");
            }
        }

        var events = new List<BenchEvent>();
        while (run.Events.TryDequeue(out var benchEvent))
        {
            events.Add(benchEvent);
        }

        run.Writer.Add(RunResults.Of(events));
        return (points + events.Count, summary);
    }
}
