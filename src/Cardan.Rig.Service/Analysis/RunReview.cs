using Cardan.Core.Comparison;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Pages;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Analysis;

/// <summary>A stored run's results: those in its file where they can stand, and otherwise from its raw samples.</summary>
/// <param name="again">A configuration to analyse it by again. Null takes it as recorded.</param>
internal sealed class RunReview(RunReader run, RigConfiguration? again = null, CancellationToken cancel = default)
{
    public RunReader Run => run;

    public RigConfiguration Configuration => again ?? run.Configuration;

    private bool UsesStored => again is null && run is { HasResults: true, Summary: not null };

    /// <summary>Goes through the whole run.</summary>
    public (AnalysisSummary Summary, IReadOnlyList<BenchEvent> Events) Survey(Action<Revolution> each)
    {
        var events = run.Events().ToList();
        AnalysisSummary summary;
        if (UsesStored)
        {
            Revolutions(new(double.NegativeInfinity, double.PositiveInfinity), each);
            summary = run.Summary!;
        }
        else
        {
            // Alarms depend on the geometry. Every other event is part of the record.
            static bool IsAlarm(BenchEvent benchEvent) => benchEvent.Kind is "alarm" or "alarm-cleared";
            List<BenchEvent> found = [];
            summary = run.Replay(Configuration.ToSetup(), new ResultSink { Revolution = each, Event = found.Add }, cancel: cancel)
                .Summarize();
            events = [.. events.Where(stored => !IsAlarm(stored)).Concat(found.Where(IsAlarm)).OrderBy(benchEvent => benchEvent.Time)];
        }

        string?[] warnings =
            [run.Info.Problem, .. run.Warnings, .. RunSetupText.Departures(run.Configuration, Configuration), .. summary.Warnings];
        return (summary with { Warnings = [.. warnings.OfType<string>().Distinct()] }, events);
    }

    /// <summary>The revolutions in a range, and some beside it.</summary>
    public void Revolutions(TimeRange range, Action<Revolution> each)
    {
        if (!UsesStored)
        {
            Replay(range, new() { Revolution = each });
            return;
        }

        foreach (var revolution in run.Revolutions(range with { From = range.From - PartialReplay.MarginSeconds }))
        {
            cancel.ThrowIfCancellationRequested();
            each(revolution);
        }
    }

    /// <summary>Analyses the raw samples in a range, and some beside it.</summary>
    public void Replay(TimeRange range, ResultSink sink)
    {
        var (analysis, samples) = run.Prepare(range, Configuration.ToSetup(), sink);
        run.Feed(analysis, samples, _ => cancel.ThrowIfCancellationRequested());
    }
}
