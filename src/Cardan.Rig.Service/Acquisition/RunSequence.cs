using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Acquisition;

/// <summary>
/// Decides which run is recorded. Once one is asked for, recording goes on until it is stopped: in new runs where the schedule or a
/// fault ends one, and after any time in which nothing could be written. One caller at a time; any thread may read the state.
/// </summary>
internal sealed class RunSequence(Pipeline pipeline, RunStore store, PipelineOptions options, BenchLog log)
{
    // After a file could not be made. It doubles while new files take nothing, up to ten minutes.
    private const double FirstRetrySeconds = 5;
    private const double MaxRetrySeconds = 600;

    private volatile RigConfiguration _next = pipeline.Current.Configuration;
    private volatile Outage? _outage;
    private long _endsAt = long.MaxValue;
    private long _retryAt;
    private double _retrySeconds = FirstRetrySeconds;

    /// <summary>What the next run, or the next time between runs, is analysed by.</summary>
    public RigConfiguration Next
    {
        get => _next;
        set => _next = value;
    }

    /// <summary>Why nothing is recorded although a run is wanted, or null.</summary>
    public string? Problem => _outage?.Text;

    /// <summary>Of a run of fixed length.</summary>
    public double? SecondsLeft => Volatile.Read(ref _endsAt) is < long.MaxValue and var end ? Math.Max(0, (end - Now) * 1e-9) : null;

    /// <summary>Until the schedule next ends a run.</summary>
    public double SecondsToNextEnd => Math.Min(SecondsLeft ?? double.MaxValue, Now < _retryAt ? double.MaxValue : SecondsToSplit);

    private long Now => options.Clock.Now;

    private Segment Current => pipeline.Current;

    private double SecondsToSplit => Current.Run is not null && _next.Storage.SplitMinutes is { } minutes
        ? minutes * 60 - Current.Now
        : double.MaxValue;

    /// <summary>Starts a run, and ends the current one at the same sample.</summary>
    /// <exception cref="IOException">It cannot be recorded. Nothing has changed.</exception>
    public ActiveRun Start(RunLabel label, double? seconds, RigConfiguration configuration)
    {
        var run = Begin(label, configuration);
        _next = configuration;
        Volatile.Write(ref _endsAt, seconds is { } length ? Current.Origin + (long)(length * 1e9) : long.MaxValue);
        return run;
    }

    /// <summary>Starts a run now, or as soon as it can be written.</summary>
    public void StartWhenPossible(RunLabel label)
    {
        if (TryBegin(label) is { } failure)
        {
            Suspend(label, failure);
        }
    }

    /// <summary>Ends the current run, and the wish for one.</summary>
    public void Stop()
    {
        Volatile.Write(ref _endsAt, long.MaxValue);
        _outage = null;
        Switch(Idle(lacksRun: false));
    }

    /// <summary>Ends the last segment.</summary>
    public void Finish() => Switch(null);

    /// <summary>Puts <see cref="Next"/> and the pipeline's ports into effect. A run that is being recorded goes on in a new one.</summary>
    public void Renew()
    {
        if (Current.Run is { } run)
        {
            StartWhenPossible(RunLabel.After(run.Info));
        }
        else
        {
            Switch(Idle(lacksRun: _outage is not null));
        }
    }

    /// <summary>Does what has become due.</summary>
    public void Tend(DiskSpace disk)
    {
        if (Now >= _endsAt)
        {
            Stop();
        }
        else if (_outage is { } outage)
        {
            Resume(outage, disk);
        }
        else if (Current.Run is { } run)
        {
            Tend(run, disk);
        }
    }

    private void Tend(ActiveRun run, DiskSpace disk)
    {
        if (disk.Full is { } full)
        {
            Suspend(RunLabel.After(run.Info), full);
        }
        else if (run.Handover is { UnsavedFrom: not null } givenUp)
        {
            TakeOver(run, givenUp);
        }
        else if (Now >= _retryAt && (run.Handover is not null || SecondsToSplit <= 0))
        {
            Split(run);
        }
    }

    private void TakeOver(ActiveRun run, Handover handover)
    {
        var label = RunLabel.After(run.Info);
        _retrySeconds = handover.TookNothing ? Math.Min(2 * _retrySeconds, MaxRetrySeconds) : FirstRetrySeconds;
        var failure = handover.TookNothing && run.TakesOver ? handover.Why : TryBegin(label, handover.UnsavedFrom);
        if (failure is not null)
        {
            Suspend(label, failure);
            return;
        }

        var text = $"Run {run.Info.Id} cannot be written. {handover.Why} Its pending samples go on in run {Current.Run!.Info.Id}.";
        log.Announce(Current, EventKind.Disk, text, LogLevel.Error);
    }

    private void Split(ActiveRun run)
    {
        var failedBefore = _retryAt > Current.Origin;
        if (TryBegin(RunLabel.After(run.Info)) is { } failure)
        {
            if (!failedBefore)
            {
                log.Announce(Current, EventKind.Disk, $"No new run can be started, so this one goes on. {failure}");
            }
        }
        else if (run.Handover is { } handover)
        {
            log.Announce(Current, EventKind.Disk, $"Run {run.Info.Id} goes on in run {Current.Run!.Info.Id}. {handover.Why}");
        }
    }

    private void Resume(Outage outage, DiskSpace disk)
    {
        if (disk.HasRoom && Now >= _retryAt && TryBegin(outage.Label) is null)
        {
            var lost = pipeline.Recorder.LostSamples - outage.LostBefore;
            var seconds = (Now - outage.Since) * 1e-9;
            var text = $"Recording goes on in run {Current.Run!.Info.Id}. About {lost} samples of the last {seconds:F0} s were lost.";
            log.Announce(Current, EventKind.RecordingRestored, text);
        }
    }

    private void Suspend(RunLabel label, string why)
    {
        var text = $"Nothing is being recorded. {why} The live view goes on, and recording starts again by itself once that is put right.";
        _outage = new(label, text, Now, pipeline.Recorder.LostSamples);
        _retryAt = Now + (long)(_retrySeconds * 1e9);
        Current.Run?.Update(info => info with { Problem = info.Problem ?? why });
        Switch(Idle(lacksRun: true));
        log.Announce(Current, EventKind.Disk, text, LogLevel.Error);
    }

    /// <returns>Why it failed, or null.</returns>
    private string? TryBegin(RunLabel label, long? takeOverFrom = null)
    {
        try
        {
            Begin(label, takeOverFrom is null ? _next : Current.Configuration, takeOverFrom);
            return null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            _retryAt = Now + (long)(_retrySeconds * 1e9);
            return error.Message;
        }
    }

    private ActiveRun Begin(RunLabel label, RigConfiguration configuration, long? takeOverFrom = null)
    {
        if (DiskSpace.Of(_next.Storage, options).Full is { } full)
        {
            throw new IOException(full);
        }

        var (origin, feeds) = (takeOverFrom ?? Now, takeOverFrom is null ? pipeline.Feeds : Current.Feeds);
        var setup = new RunSetup(options.Clock.DateOf(origin), configuration, Segment.SourcesOf(feeds));
        var writer = store.Create(setup, label);
        var info = setup.Describe(Path.GetFileNameWithoutExtension(writer.FilePath)).With(label);
        var run = new ActiveRun(writer, info) { TakesOver = takeOverFrom is not null };
        var segment = new Segment(Current.Epoch + 1, options.Clock, origin, configuration, feeds, run);
        Switch(segment);
        _outage = null;
        log.Announce(segment, EventKind.RunStart, $"Run {info.Id} started{(label.Name is "" ? "." : $": {label.Name}")}");
        foreach (var problem in pipeline.Ports.Select(port => port.Health.Problem).OfType<string>())
        {
            segment.Announce(EventKind.DeviceLost, problem);
        }

        return run;
    }

    private Segment Idle(bool lacksRun) => new(Current.Epoch + 1, options.Clock, Now, _next, pipeline.Feeds, null) { LacksRun = lacksRun };

    private void Switch(Segment? next)
    {
        if (Current.Run is { } run)
        {
            log.Announce(Current, EventKind.RunStop, $"Run {run.Info.Id} ended. {run.Info.Problem}".TrimEnd());
        }

        pipeline.Advance(next);
    }

    /// <summary>A time in which a run is wanted and none can be written.</summary>
    private sealed record Outage(RunLabel Label, string Text, long Since, long LostBefore);
}
