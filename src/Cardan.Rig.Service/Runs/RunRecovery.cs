using Cardan.Core.Comparison;

namespace Cardan.Rig.Service.Runs;

/// <summary>
/// Derives a run's results from its raw samples and stores them: after a kill or a fault, for an imported log, or by a correction.
/// It may be cancelled or killed at any point, and begun again.
/// </summary>
internal sealed class RunRecovery : IAnalysisSink
{
    private const int PointsPerCommit = 5000;
    private const double SameEventSeconds = 0.01;
    private const double RestartSeconds = 1;

    private readonly RunWriter _writer;
    private readonly bool _announces;
    private readonly HashSet<(string Kind, long Slot)> _storedEvents;
    private readonly List<Revolution> _revolutions = [];
    private readonly List<BenchEvent> _events = [];

    private RunRecovery(RunWriter writer, IEnumerable<BenchEvent> stored, bool announces)
    {
        _writer = writer;
        _announces = announces;
        _storedEvents = [.. stored.Select(benchEvent => (benchEvent.Kind, SlotOf(benchEvent)))];
    }

    public bool WantsMotion => false;

    /// <returns>Whether the run needed it.</returns>
    public static bool Complete(string path, CancellationToken cancel)
    {
        RunSetup setup;
        using (var run = RunReader.Open(path))
        {
            if (run.Info.ResultsComplete || run.Info.State == RunState.Recording)
            {
                return false;
            }

            setup = run.Setup;
        }

        using var writer = RunWriter.Resume(path, setup);
        Derive(writer, cancel);
        return true;
    }

    /// <summary>For a writer that has nothing pending.</summary>
    /// <param name="announces">Whether InfluxDB is to get what it has not had. A corrected run goes there only on request.</param>
    public static void Derive(RunWriter writer, CancellationToken cancel, bool announces = true)
    {
        using var run = RunReader.Open(writer.FilePath);
        var events = run.Events();
        var last = run.LastRevolution();
        if (run.Damage.Count > 0)
        {
            // What is stored already is not known, and writing could make the damage worse.
            throw new IOException(run.Damage[0]);
        }

        announces &= run.Configuration.Influx.Enabled && run.Correction is null;
        writer.End(RunState.Interrupted, null);
        if (!run.Info.Imported && !events.Any(stored => stored.Kind == EventKind.RunStop))
        {
            writer.Add(RunResults.Of(new BenchEvent(run.Info.Duration, EventKind.RunStop, "The run was interrupted.")));
        }

        var end = run.Info.Duration + 1;
        if (announces && !(run.QueuedUntil >= end))
        {
            OweTheRest(run, writer.Outbox, last, end);
        }

        writer.ClearResults(end);
        writer.Commit();
        var recovery = new RunRecovery(writer, events, announces);
        var summary = recovery.Analyse(run, cancel);
        recovery.Store();
        writer.Add(new RunResults([], [], MotionRows.Empty, summary));
        writer.CompleteResults();
        writer.Commit();
    }

    public void OnMotion(MotionBlock motion)
    {
    }

    public void OnRevolution(Revolution revolution)
    {
        _revolutions.Add(revolution);
        CommitWhenDue();
    }

    public void OnEvent(BenchEvent benchEvent)
    {
        var (kind, slot) = (benchEvent.Kind, SlotOf(benchEvent));
        if (!_storedEvents.Contains((kind, slot)) && !_storedEvents.Contains((kind, slot - 1)) && !_storedEvents.Contains((kind, slot + 1)))
        {
            _events.Add(benchEvent);
            CommitWhenDue();
        }
    }

    private static long SlotOf(BenchEvent benchEvent) => (long)Math.Floor(benchEvent.Time / SameEventSeconds);

    private static void OweTheRest(RunReader run, OutboxWriter outbox, Revolution? last, double end)
    {
        var revolutionsUntil = last is null ? OutboxWriter.Beginning : OutboxWriter.After(last);
        outbox.Owe(OwedKind.Revolutions, revolutionsUntil, end, 1, waits: true);
        var motionUntil = run.QueuedUntil ?? OutboxWriter.Beginning;
        outbox.Owe(OwedKind.Motion, motionUntil, end, run.MotionPoints(end - Math.Max(0, motionUntil)), waits: true);
    }

    // As the live analysis does, it starts again after a fault, which would otherwise cost every later result for good.
    private AnalysisSummary Analyse(RunReader run, CancellationToken cancel)
    {
        var setup = run.Configuration.ToSetup();
        var analysis = new BenchAnalysis(setup, run.Sources, this);
        TimeRange? rest = null;
        var reached = 0.0;
        while (true)
        {
            try
            {
                foreach (var time in run.FeedByBlock(analysis, rest))
                {
                    cancel.ThrowIfCancellationRequested();
                    reached = time;
                    _writer.Store(analysis.Bookmark);
                }

                return rest is { From: var from } ? RunReplay.FromRestart(analysis.Summarize(), from) : analysis.Summarize();
            }
            catch (Exception error) when (error is not (IOException or OperationCanceledException) && !(reached < rest?.From))
            {
                OnEvent(new(reached, EventKind.Analysis, RunReplay.Describe(error)));
                rest = new(reached + RestartSeconds, double.PositiveInfinity);
                var bookmark = RunReplay.AfterGap(analysis.Bookmark, setup);
                analysis = new(setup, run.Sources, this);
                var logOrigin = run.Blocks(rest).Select(first => first.Block.Ticks[0] - first.Block.Arrivals[0]).FirstOrDefault();
                analysis.Resume(bookmark, logOrigin);
            }
        }
    }

    private void CommitWhenDue()
    {
        if (_revolutions.Count + _events.Count >= PointsPerCommit)
        {
            Store();
            _writer.Commit();
        }
    }

    private void Store()
    {
        _writer.Store(_revolutions, _announces ? [] : _events);
        _writer.Add(RunResults.Of(_announces ? _events : []));
        _revolutions.Clear();
        _events.Clear();
    }
}
