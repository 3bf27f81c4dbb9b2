using Cardan.Core.Comparison;
using Cardan.Core.Sampling;
using Cardan.Rig.Drivers;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Acquisition;

/// <summary>The recorder thread: four times a second it commits what the rings and the analysis have for the run.</summary>
internal sealed class Recorder
{
    public const string Name = "recorder";

    private const long Millisecond = 1_000_000;
    private const long CommitNs = 250 * Millisecond;
    private const long RescueRetryNs = 10_000 * Millisecond;

    private readonly RingDrain _drain;
    private readonly Doorbell _bell;
    private readonly RunStore _store;
    private readonly PipelineOptions _options;
    private readonly BenchLog _log;
    private readonly BenchListener _listener;
    private readonly RecoveryQueue _recovery;

    // Runs that have ended and are not closed yet, each with the real time of its end.
    private readonly List<(RunRecorder Run, long EndedAt)> _ended = [];

    // Runs that were given up, whose last samples no file has yet.
    private readonly List<RunRecorder> _unsaved = [];
    private Segment? _segment;
    private RunRecorder? _run;
    private long _dropped;
    private long _unrecorded;
    private long _rescueAt;

    public Recorder(Doorbell bell, RunStore store, PipelineOptions options, BenchLog log, BenchListener listener, RecoveryQueue recovery)
    {
        _drain = new(feed => feed.ToRecorder, Add);
        _bell = bell;
        _store = store;
        _options = options;
        _log = log;
        _listener = listener;
        _recovery = recovery;
    }

    /// <summary>Rows that were received for a run and that no file has. Any thread may read it.</summary>
    public long LostSamples => _drain.Dropped + Volatile.Read(ref _unrecorded);

    public void BeginWith(Segment? segment)
    {
        _segment = segment;
        _run = segment?.Run is { } run ? new(segment, run, _options, _log, _listener) : null;
    }

    public void Run()
    {
        while (_segment is not null || _ended.Count > 0)
        {
            var due = HostClock.Now + CommitNs;
            _options.BeforePass?.Invoke(Name);
            while (_segment is not null && Record(_segment))
            {
                Advance(_segment.Next);
            }

            _ended.RemoveAll(ended => TryClose(ended.Run, ended.EndedAt));
            if (_unsaved.Count > 0 && HostClock.Now >= _rescueAt)
            {
                _unsaved.RemoveAll(TryRescue);
                _rescueAt = HostClock.Now + RescueRetryNs;
            }

            _bell.Wait((int)Math.Max(0, (due - HostClock.Now) / Millisecond));
        }

        foreach (var run in _unsaved.Where(run => !TryRescue(run)))
        {
            Lose(run);
        }
    }

    private void Add(int source, SampleBlock block)
    {
        var lost = _run is null ? _segment!.LacksRun : !_run.TryAdd(source, block);
        if (lost)
        {
            Volatile.Write(ref _unrecorded, _unrecorded + block.Count);
        }
    }

    /// <returns>Whether the segment has ended, and all its rows have left the rings.</returns>
    private bool Record(Segment segment)
    {
        var ended = _drain.Drain(segment);
        if (_drain.Dropped - _dropped is > 0 and var lost)
        {
            _dropped += lost;
            _log.Announce(segment, EventKind.Gap, $"{lost} samples were lost, because the disk did not keep up.");
        }

        if (_run is { IsOpen: true })
        {
            _run.Commit(ended ? segment.Duration : segment.Now, closing: false);
        }

        return ended;
    }

    private void Advance(Segment? next)
    {
        var ending = _run;
        BeginWith(next);
        if (ending is null)
        {
            return;
        }

        if (_run is { Run.TakesOver: true })
        {
            _run.TakeOver(ending);
            Retire(ending);
        }
        else
        {
            _ended.Add((ending, HostClock.Now));
        }
    }

    private bool TryClose(RunRecorder recorder, long endedAt)
    {
        if (recorder.IsOpen)
        {
            // The last results are worth a wait. Without them, all are derived from the samples.
            if (!recorder.Run.Analysed && (HostClock.Now - endedAt) * 1e-9 < _options.StallSeconds)
            {
                return false;
            }

            recorder.Run.ResultsIncomplete |= !recorder.Run.Analysed;
            recorder.Commit(recorder.Segment.Duration, closing: true);
        }

        if (recorder.IsOpen)
        {
            return false;
        }

        Retire(recorder);
        if (recorder.UnsavedRows > 0)
        {
            KeepUnsaved(recorder);
        }

        return true;
    }

    private void Retire(RunRecorder closed)
    {
        var run = closed.Run;
        if (run.Handover is { TookNothing: true })
        {
            // Otherwise a disk that takes new files and no commits would fill the folder with empty runs.
            TryDelete(run.Writer.FilePath);
        }
        else if (run.ResultsIncomplete)
        {
            _recovery.Add(run.Writer.FilePath);
        }
    }

    private void KeepUnsaved(RunRecorder run)
    {
        // Each holds a bounded amount, and so do a few.
        const int MaxUnsavedRuns = 4;
        if (_unsaved.Count < MaxUnsavedRuns)
        {
            _unsaved.Add(run);
            _rescueAt = 0;
        }
        else
        {
            Lose(run);
        }
    }

    /// <summary>Stores what a run lacks as a short run of its own, where none took it over.</summary>
    private bool TryRescue(RunRecorder run)
    {
        var (segment, origin) = (run.Segment, run.UnsavedFrom);
        var skipped = (origin - segment.Origin) * 1e-9;
        string? path = null;
        try
        {
            var setup = new RunSetup(segment.StartedAt.AddSeconds(skipped), segment.Configuration, segment.Sources);
            using var writer = _store.Create(setup, RunLabel.After(run.Run.Info));
            path = writer.FilePath;
            var id = Path.GetFileNameWithoutExtension(path);
            var text = $"Run {run.Run.Info.Id} could not be written, so its last samples are in run {id}.";
            run.CopyUnsaved(writer, origin);
            writer.Add(RunResults.Of(new BenchEvent(0, EventKind.Disk, text)));
            writer.End(RunState.Interrupted, text);
            writer.Commit(segment.Duration - skipped);
            _log.Write(LogLevel.Warning, text);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            TryDelete(path);
            return false;
        }

        _recovery.Add(path);
        return true;
    }

    private void Lose(RunRecorder run)
    {
        Volatile.Write(ref _unrecorded, _unrecorded + run.UnsavedRows);
        var text = $"The last {run.UnsavedRows} samples of run {run.Run.Info.Id} were lost, because no file could be written.";
        _log.Announce(_segment ?? run.Segment, EventKind.Gap, text, LogLevel.Error);
    }

    private static void TryDelete(string? path)
    {
        try
        {
            if (path is not null)
            {
                RunDatabase.Delete(path);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // It is listed as an interrupted run with no samples.
        }
    }
}
