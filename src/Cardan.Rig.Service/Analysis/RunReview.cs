using Cardan.Core.Comparison;
using Cardan.Rig.Service.Configuration;
using Cardan.Rig.Service.Pages;
using Cardan.Rig.Service.Runs;

namespace Cardan.Rig.Service.Analysis;

/// <summary>A stored run's results: those in its file where they can stand, and otherwise from its raw samples.</summary>
/// <param name="again">A configuration to analyse it by again. Null takes its own.</param>
internal sealed class RunReview(RunReader run, RigConfiguration? again = null, CancellationToken cancel = default)
{
    /// <summary>How many events a survey gives.</summary>
    public const int ListedEvents = 200;

    public RunReader Run => run;

    public RigConfiguration Configuration => again ?? run.Configuration;

    private bool UsesStored => again is null && run is { HasResults: true, Summary: not null };

    /// <summary>For figures that will be quoted. Results that another version stored are derived afresh.</summary>
    public static RunReview ByThisVersion(RunReader run, RigConfiguration? again, CancellationToken cancel)
    {
        static string Version(string software) => software.Split('+')[0];
        return new(run, again ?? (Version(run.ResultsBy) == Version(RunSetup.ThisSoftware) ? null : run.Configuration), cancel);
    }

    /// <summary>The whole run's summary and its first events. From stored results, that costs the same for any length of run.</summary>
    /// <param name="each">Takes the revolutions, or their outline where there are very many.</param>
    public (AnalysisSummary Summary, EventPage Events) Survey(Action<Revolution>? each = null)
    {
        if (!UsesStored)
        {
            return SurveyAgain(each);
        }

        if (each is not null)
        {
            Revolutions(TimeRange.All, each);
        }

        var events = run.Events(0, ListedEvents);
        return (WithWarnings(run.Summary!), events);
    }

    /// <summary>The revolutions in a range and some beside it, or their outline where there are very many.</summary>
    public void Revolutions(TimeRange range, Action<Revolution> each)
    {
        if (!UsesStored)
        {
            Replay(range, new() { Revolution = each });
            return;
        }

        foreach (var revolution in run.Outlined(range with { From = range.From - PartialReplay.MarginSeconds }))
        {
            cancel.ThrowIfCancellationRequested();
            each(revolution);
        }
    }

    /// <summary>Analyses the raw samples in a range, and some beside it.</summary>
    public void Replay(TimeRange range, ResultSink sink)
    {
        foreach (var _ in new PartialReplay(run, range, Configuration.ToSetup(), sink).FeedByBlock())
        {
            cancel.ThrowIfCancellationRequested();
        }
    }

    private (AnalysisSummary Summary, EventPage Events) SurveyAgain(Action<Revolution>? each)
    {
        // Alarms depend on the geometry. Every other event is part of the record.
        static bool IsAlarm(BenchEvent benchEvent) => benchEvent.Kind is EventKind.Alarm or EventKind.AlarmCleared;
        List<BenchEvent> found = [];
        var summary = run.Replay(Configuration.ToSetup(), new ResultSink { Revolution = each, Event = found.Add }, cancel).Summarize();
        var events = run.Events().Where(stored => !IsAlarm(stored)).Concat(found.Where(IsAlarm)).OrderBy(one => one.Time).ToList();
        return (WithWarnings(summary), new([.. events.Take(ListedEvents)], 0, events.Count));
    }

    private AnalysisSummary WithWarnings(AnalysisSummary summary)
    {
        string?[] warnings =
            [run.Info.Problem, RunSetupText.Correction(run), .. run.Warnings, .. RunSetupText.Departures(run.Configuration, Configuration)];
        return summary.With([.. warnings.OfType<string>().Distinct().Select(text => new AnalysisFinding("log", text))]);
    }
}
