using Cardan.Core.Comparison;

namespace Cardan.Rig.Service.Runs;

/// <summary>Derives from the raw samples the results that a run lacks, as after a kill, and stores each of them once.</summary>
internal sealed class RunRecovery : IAnalysisSink
{
    private const int PointsPerCommit = 5000;
    private const double SameEventSeconds = 0.01;

    private readonly RunWriter _writer;
    private readonly ResultCollector _missing;
    private readonly ILookup<string, double> _storedEvents;
    private readonly double _storedUntil;

    private RunRecovery(RunReader run, RunWriter writer)
    {
        (_writer, _missing) = (writer, new(run.Configuration.Influx, run.QueuedUntil));
        _storedEvents = run.Events().ToLookup(stored => stored.Kind, stored => stored.Time);
        _storedUntil = run.Revolutions().LastOrDefault() is { } last ? last.Time + last.Duration / 2 : double.NegativeInfinity;
    }

    public bool WantsMotion => _missing.WantsMotion;

    /// <summary>May be cancelled or killed at any point, and called again.</summary>
    /// <returns>Whether the run needed it.</returns>
    public static bool Complete(string path, CancellationToken cancel)
    {
        using var run = RunReader.Open(path);
        if (run.ResultsComplete || run.Info.State == RunState.Recording)
        {
            return false;
        }

        using var writer = RunWriter.Resume(path, run.Setup, run.Info.Revolutions);
        var recovery = new RunRecovery(run, writer);
        if (run.Damage.Count > 0)
        {
            // What is stored already is not known, and writing could make the damage worse.
            throw new IOException(run.Damage[0]);
        }

        writer.End(RunState.Interrupted, null);
        if (!recovery._storedEvents.Contains(EventKind.RunStop))
        {
            writer.Add(RunResults.Of(new BenchEvent(run.Info.Duration, EventKind.RunStop, "The run was interrupted.")));
        }

        writer.Commit();
        var summary = run.Replay(sink: recovery, cancel: cancel).Summarize();
        writer.Add(recovery._missing.Take(summary));
        writer.CompleteResults();
        writer.Commit();
        return true;
    }

    public void OnMotion(MotionBlock motion)
    {
        _missing.OnMotion(motion);
        CommitWhenDue();
    }

    public void OnRevolution(Revolution revolution)
    {
        if (revolution.Time > _storedUntil)
        {
            _missing.OnRevolution(revolution);
            CommitWhenDue();
        }
    }

    public void OnEvent(BenchEvent benchEvent)
    {
        if (!_storedEvents[benchEvent.Kind].Any(time => Math.Abs(time - benchEvent.Time) < SameEventSeconds))
        {
            _missing.OnEvent(benchEvent);
        }
    }

    private void CommitWhenDue()
    {
        if (_missing.Points >= PointsPerCommit)
        {
            _writer.Add(_missing.Take(null));
            _writer.Commit();
        }
    }
}
