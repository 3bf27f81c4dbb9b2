using System.Collections.Concurrent;
using Cardan.Core.Comparison;
using Cardan.Rig.Drivers;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Acquisition;

/// <summary>A run that is being recorded, and the queues by which other threads reach its recorder.</summary>
internal sealed class ActiveRun(RunWriter writer, RunInfo info)
{
    private RunInfo _info = info;
    private long _savedAt = HostClock.Now;
    private volatile bool _resultsIncomplete;
    private volatile bool _analysed;
    private volatile string? _writeFault;
    private volatile Handover? _handover;

    /// <summary>For the recorder's thread alone.</summary>
    public RunWriter Writer => writer;

    /// <summary>As of the last commit.</summary>
    public RunInfo Info => Volatile.Read(ref _info);

    public ConcurrentQueue<BenchEvent> Events { get; } = new();

    public ConcurrentQueue<RunResults> Results { get; } = new();

    /// <summary>It begins with the samples that the run before it could not store.</summary>
    public bool TakesOver { get; init; }

    /// <summary>The live results have a hole, so all are derived again after the run.</summary>
    public bool ResultsIncomplete
    {
        get => _resultsIncomplete;
        set => _resultsIncomplete = value;
    }

    /// <summary>The analysis has queued its last results.</summary>
    public bool Analysed
    {
        get => _analysed;
        set => _analysed = value;
    }

    /// <summary>Why the last commit failed, or null.</summary>
    public string? WriteFault
    {
        get => _writeFault;
        set => _writeFault = value;
    }

    /// <summary>Set by the recorder where recording must go on in a new file.</summary>
    public Handover? Handover
    {
        get => _handover;
        set => _handover = value;
    }

    /// <summary>Real seconds since the file last held all that the recorder had.</summary>
    public double CommitAge => (HostClock.Now - Volatile.Read(ref _savedAt)) * 1e-9;

    /// <summary>Completes when the file is closed, cleanly or not.</summary>
    public TaskCompletionSource Closed { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public void MarkSaved() => Volatile.Write(ref _savedAt, HostClock.Now);

    public void Update(Func<RunInfo, RunInfo> change) => System.Collections.Immutable.ImmutableInterlocked.Update(ref _info, change);
}

/// <summary>Why a run's file can serve no longer.</summary>
/// <param name="UnsavedFrom">Where the samples that it lacks begin, on the host's clock. Null where it has them all.</param>
/// <param name="TookNothing">No commit to it succeeded, so a new file may fare no better.</param>
internal sealed record Handover(string Why, long? UnsavedFrom = null, bool TookNothing = false);
