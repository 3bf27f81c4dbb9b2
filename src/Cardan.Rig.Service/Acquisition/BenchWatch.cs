using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Acquisition;

/// <summary>Looks at the disk, the system's clock and the threads from outside, and announces each trouble when it begins.</summary>
internal sealed class BenchWatch(Pipeline pipeline, PipelineOptions options, BenchLog log)
{
    // A dozen commits are overdue.
    private const double SlowCommitSeconds = 3;

    private readonly ClockWatch _clock = new(options.Clock);
    private volatile DiskSpace _disk = new(null, null, null, true);
    private bool _diskAnnounced;
    private bool _recorderAnnounced;
    private bool _analysisAnnounced;

    public DiskSpace Disk => _disk;

    /// <summary>Any thread may call it.</summary>
    public RecordingStatus Describe(Segment segment, RunSequence runs)
    {
        var run = segment.Run is { Closed.Task.IsCompleted: false } open ? open : null;
        var age = run?.CommitAge;
        var overdue = $"No sample has been stored for {age:F0} s. {run?.WriteFault ?? "The disk does not answer."}";
        var givenUp = segment.Run?.Handover is { UnsavedFrom: not null } handover ? handover.Why : null;
        return new(
            run is not null,
            _disk.FreeBytes,
            age > SlowCommitSeconds && age <= options.StallSeconds ? overdue : givenUp ?? _disk.Warning,
            runs.Problem ?? pipeline.RecorderFault ?? (age > options.StallSeconds ? overdue : null),
            age,
            runs.SecondsLeft);
    }

    /// <summary>One caller at a time.</summary>
    public void Look(StorageSettings storage)
    {
        _disk = DiskSpace.Of(storage, options);
        var segment = pipeline.Current;
        if (_clock.Step() is { } step && segment.Run is not null)
        {
            log.Announce(segment, EventKind.Clock, step);
        }

        var recorderStalled = segment.Run is { Closed.Task.IsCompleted: false } run && run.CommitAge > options.StallSeconds;
        var stalled = recorderStalled && pipeline.RecorderFault is null ? "The disk has stopped taking samples." : null;
        AnnounceOnce(ref _recorderAnnounced, EventKind.Disk, stalled);
        AnnounceOnce(ref _diskAnnounced, EventKind.Disk, _disk.Warning);
        var analysisStalled = pipeline.Analysis.Silence > options.StallSeconds;
        AnnounceOnce(ref _analysisAnnounced, EventKind.Analysis, analysisStalled ? pipeline.AnalysisFault : null);
    }

    private void AnnounceOnce(ref bool announced, string kind, string? trouble)
    {
        if (trouble is not null && !announced)
        {
            log.Announce(pipeline.Current, kind, trouble);
        }

        announced = trouble is not null;
    }
}
