using Cardan.Core.Comparison;
using Cardan.Core.Sampling;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Acquisition;

/// <summary>
/// The recorder's work on one run. A commit that fails is tried again, with everything kept in memory.
/// If that goes on, the file is given up, and what it lacks moves to another.
/// </summary>
internal sealed class RunRecorder(Segment segment, ActiveRun run, PipelineOptions options, BenchLog log, BenchListener listener)
{
    // With nothing to store, only the run's length changes.
    private const double IdleCommitSeconds = 5;

    // Ten minutes of the fastest bench.
    private const long MaxUnsavedBytes = 64_000_000;

    private readonly List<BenchEvent> _unsavedEvents = [];
    private AnalysisSummary? _summary;
    private int _unsavedPoints;
    private bool _committed;
    private bool _skipping;
    private bool _reportedBadResult;

    public Segment Segment => segment;

    public ActiveRun Run => run;

    public bool IsOpen => !run.Closed.Task.IsCompleted;

    public long UnsavedRows => run.Writer.Samples.Pending.Sum(block => (long)block.Rows);

    /// <summary>Where they begin, on the host's clock.</summary>
    public long UnsavedFrom => segment.Origin + (run.Writer.Samples.Pending is { Count: > 0 } blocks
        ? blocks.Min(block => block.FirstArrival)
        : (long)(segment.Now * 1e6) * 1000);

    /// <returns>False where too much waits already, and the rows are lost.</returns>
    public bool TryAdd(int source, SampleBlock block)
    {
        if (run.Writer.Samples.PendingBytes > MaxUnsavedBytes)
        {
            _skipping = true;
            return false;
        }

        block.FollowsGap |= _skipping;
        _skipping = false;
        run.Writer.Add(source, block);
        return true;
    }

    /// <summary>Takes over what a run that was given up lacks. The live analysis has not seen those samples.</summary>
    public void TakeOver(RunRecorder earlier)
    {
        _unsavedEvents.AddRange(earlier.CopyUnsaved(run.Writer, segment.Origin));
        run.Writer.Outbox.Skip();
        run.ResultsIncomplete = true;
    }

    /// <summary>Adds what this run's file lacks to another run.</summary>
    /// <param name="origin">The other's time 0 on the host's clock.</param>
    /// <returns>The events that were added.</returns>
    public BenchEvent[] CopyUnsaved(RunWriter writer, long origin)
    {
        var shift = segment.Origin - origin;
        var (reader, blocks) = (new ColumnReader(), RawBlock.BlocksFor(segment.Sources));
        foreach (var raw in run.Writer.Samples.Pending)
        {
            var source = RawBlock.Decode(reader, raw.Data, blocks).Source;
            var block = blocks[source];
            var tickShift = segment.Sources[source].Clock == ClockKind.Polled ? shift : 0;
            for (var row = 0; row < block.Count; row++)
            {
                block.Arrivals[row] += shift;
                block.Ticks[row] += tickShift;
            }

            writer.Add(source, block);
        }

        BenchEvent[] events =
        [
            .. _unsavedEvents.Concat(run.Events)
                .Where(each => each.Kind is not (EventKind.RunStart or EventKind.RunStop))
                .Select(each => each with { Time = Math.Max(0, each.Time + shift * 1e-9) }),
        ];
        writer.Add(RunResults.Of(events));
        return events;
    }

    /// <param name="closing">Whether the run has ended, and this is the last that it gets.</param>
    public void Commit(double duration, bool closing)
    {
        try
        {
            Write(duration, closing);
        }
        catch (Exception error)
        {
            // Whatever it was, the file is as the last commit left it.
            var failedBefore = run.WriteFault is not null;
            run.WriteFault = error.Message;
            if (error is FileNotFoundException || (failedBefore && run.CommitAge >= options.WriteTimeoutSeconds))
            {
                GiveUp(error.Message);
            }

            return;
        }

        if (closing)
        {
            Close();
        }
        else if (run.Writer.LogBytes > options.MaxLogBytes)
        {
            run.Handover ??= new("Another program keeps a query open on it, so its write-ahead log would grow without end.");
        }

        if (closing || _unsavedPoints > 0)
        {
            listener.Committed(run.Info.Id, _unsavedPoints);
            _unsavedPoints = 0;
        }
    }

    private void Write(double duration, bool closing)
    {
        var writer = run.Writer;
        TakeResults();
        var state = RunState.Recording;
        if (closing)
        {
            state = run.Info.Problem is null ? RunState.Complete : RunState.Interrupted;
            writer.End(state, run.Info.Problem);
        }

        var complete = closing && !run.ResultsIncomplete;
        if (complete)
        {
            writer.CompleteResults();
        }

        if (writer.HasPending || duration - run.Info.Duration >= IdleCommitSeconds)
        {
            var rows = writer.Samples.Rows;
            writer.Commit(duration);
            _committed = true;
            _unsavedEvents.Clear();
            var size = writer.SizeBytes;
            run.Update(info => info.With(_summary) with
            {
                State = state,
                Duration = duration,
                Samples = rows,
                Revolutions = writer.Revolutions,
                ResultsComplete = complete,
                SizeBytes = size,
            });
        }

        run.WriteFault = null;
        run.MarkSaved();
    }

    private void TakeResults()
    {
        while (run.Results.TryDequeue(out var results))
        {
            try
            {
                run.Writer.Add(results, queue: !listener.QueueIsFull());
                _unsavedPoints += results.Points;
                _summary = results.Summary ?? _summary;
            }
            catch (ArgumentException)
            {
                run.ResultsIncomplete = true;
                run.Writer.Outbox.Skip();
                ReportBadResult();
            }
        }

        var events = new List<BenchEvent>();
        while (run.Events.TryDequeue(out var benchEvent))
        {
            events.Add(benchEvent);
        }

        run.Writer.Add(RunResults.Of(events));
        _unsavedEvents.AddRange(events);
        _unsavedPoints += events.Count;
    }

    private void ReportBadResult()
    {
        if (!_reportedBadResult)
        {
            _reportedBadResult = true;
            log.Announce(segment, EventKind.Analysis, "The analysis gave a result that is not a number. Such results are left out.");
        }
    }

    private void GiveUp(string why)
    {
        run.ResultsIncomplete = true;
        run.Update(info => info with { State = RunState.Interrupted, Problem = why });
        run.Handover = new(why, UnsavedFrom, TookNothing: !_committed);
        Close();
    }

    private void Close()
    {
        try
        {
            run.Writer.Dispose();
        }
        finally
        {
            run.Closed.SetResult();
        }
    }
}
