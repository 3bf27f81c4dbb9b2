using System.Collections.Concurrent;
using Cardan.Core.Comparison;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Acquisition;

/// <summary>A run that is being recorded, and the queues by which other threads reach its recorder.</summary>
internal sealed class ActiveRun(RunWriter writer, RunInfo info)
{
    private RunInfo _info = info;
    private volatile bool _resultsBroken;
    private volatile bool _analysed;

    /// <summary>For the recorder's thread alone.</summary>
    public RunWriter Writer => writer;

    /// <summary>As of the last commit.</summary>
    public RunInfo Info => Volatile.Read(ref _info);

    public ConcurrentQueue<BenchEvent> Events { get; } = new();

    public ConcurrentQueue<RunResults> Results { get; } = new();

    /// <summary>The live analysis missed samples or failed. It stores no more, and the rest is derived after the run.</summary>
    public bool ResultsBroken
    {
        get => _resultsBroken;
        set => _resultsBroken = value;
    }

    /// <summary>The analysis has queued its last results.</summary>
    public bool Analysed
    {
        get => _analysed;
        set => _analysed = value;
    }

    /// <summary>Completes when the file is closed, cleanly or not.</summary>
    public TaskCompletionSource Closed { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public void Update(Func<RunInfo, RunInfo> change) => System.Collections.Immutable.ImmutableInterlocked.Update(ref _info, change);
}
